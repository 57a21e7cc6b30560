"""Fetch the right-to-left catalogues of real projects from PyPI, Debian and npm.

python benchmarks/lint/catalogues.py FOLDER [GROUP]

Needs Debian, with gettext, qttools5-dev-tools, apktool and npm. The Debian packages are those of Debian 12,
which serves only its current versions: where one has been replaced, leave out its version.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

# The packages of each group, by registry. Lint's rules were developed on the first group. The second group was kept
# apart, to measure lint on projects that it had not seen.
GROUPS = {
    "developed-on": {
        "pypi": """ckan==2.12.0 django==5.2.20 django_allauth==65.23.2 django_cms==5.1.3 django_oscar==4.2.1
            humanize==4.17.0 jupyterlab_language_pack_ar_sa==4.5.post3 jupyterlab_language_pack_he_il==4.5.post3
            plone_app_locales==7.0.4 pretix==2026.8.0 sphinx==9.0.4 wagtail==8.0.1 wtforms==3.3.2
            apache_superset==6.1.0 django_filer==3.6.0 django_filter==26.2 flask_admin==2.2.1
            flask_security_too==5.9.2 horizon==27.0.0 mezzanine==6.1.1 trytond==8.2.1 kolibri weblate
            djangorestframework django-extensions django-import-export django-debug-toolbar django-two-factor-auth
            django-reversion django-guardian django-simple-history django-hijack flask-appbuilder django-constance
            django-countries django-taggit django-mptt django-otp django-phonenumber-field django-rosetta
            django-registration django-formtools""",
        "debian": """nautilus-data gedit-common libgtk-3-common libglib2.0-data gimp-data vlc-l10n dolphin
            kate5-data mediawiki redmine qttranslations5-l10n firefox-esr-l10n-he freeplane android-framework-res
            gnome-control-center-data gnome-shell-common evince-common gnome-terminal-data evolution-common
            plasma-workspace-data konsole okular kio thunar-data caja-common pidgin-data audacity-data
            smplayer-l10n keepassxc thunderbird-l10n-ar firefox-esr-l10n-fa jabref wordpress-l10n
            epiphany-browser-data gnome-software-common gnome-calculator totem-common rhythmbox-data
            shotwell-common file-roller libgtk-4-common network-manager-gnome transmission-gtk gwenview ark
            kdenlive-data krita-l10n xfce4-panel xfce4-settings mate-panel-common cinnamon-l10n filezilla-common
            geany-common apt firefox-esr-l10n-ur thunderbird-l10n-he lxqt-panel-l10n pcmanfm-qt-l10n
            gnome-disk-utility gnome-system-monitor gnome-maps gnome-boxes seahorse eog baobab simple-scan
            cheese-common evolution-data-server-common gdm3 brasero-common gparted-common synaptic inkscape
            darktable digikam-data kmail korganizer k3b-i18n marble-qt-data ktorrent-data kwin-data
            plasma-desktop-data xfwm4 mousepad pluma-common mate-control-center-common nemo-data blueman
            hexchat-common gajim libreoffice-l10n-he libreoffice-l10n-fa firefox-esr-l10n-ar texstudio-l10n
            qterminal-l10n gnome-contacts gnome-clocks gnome-music gnome-calendar gnome-settings-daemon-common
            gnome-session-common mutter-common orca yelp gvfs-common packagekit gthumb-data sound-juicer vinagre
            remmina-common deja-dup liferea-data meld dia-common abiword-common gnumeric-common kget
            konversation-data kdeconnect kolourpaint kcalc kde-spectacle systemsettings powerdevil-data konqueror
            kalarm xfce4-terminal xfce4-power-manager-data ristretto atril-common engrampa-common
            mate-terminal-common lxpanel-data audacious-plugins-data tuxpaint-data scribus-data stellarium-data
            libreoffice-l10n-ar lximage-qt-l10n""",
        "npm": """react-native@0.89.1 @openui5/sap.m@1.152.0 @jitsi/react-native-sdk@13.2.0
            @openui5/sap.ui.core@1.152.0 @openui5/sap.ui.fl@1.152.0 @openui5/sap.ui.mdc@1.152.0 video.js
            @openui5/sap.ui.table@1.152.0 @openui5/sap.ui.unified@1.152.0 @openui5/sap.f@1.152.0
            @openui5/sap.uxap@1.152.0""",
    },
    "held-out": {
        "pypi": """apache-airflow-core==3.4.0 chainlit==2.12.0 ihatemoney==7.2.1 libretranslate==1.9.6
            motioneye==0.44.0 umap-project==3.8.1""",
        "pypi-source": "ricecooker==0.8.0",
        "debian": """claws-mail-i18n=4.1.1-2 gpodder=3.11.1-1 phpmyadmin=4:5.2.1+dfsg-1+deb12u1
            deluge-common=2.0.3-4 gramps=5.1.5-1 kodi-data=2:20.1+dfsg-1
            nextcloud-desktop-l10n=3.7.3-1+deb12u2 onionshare=2.6-5~deb12u1
            php-symfony-validator=5.4.53+dfsg-0+deb12u1 psi-l10n=1.12+real1.5-4
            request-tracker5=5.0.3+dfsg-3~deb12u7 ruby-faker=2.21.0-1 ruby-sidekiq=6.4.1+dfsg-1
            supertuxkart-data=1.4+dfsg-2 webext-privacy-badger=2020.10.7-1
            webext-ublock-origin-chromium=1.67.0+dfsg-1~deb12u1""",
        "npm": """@docusaurus/theme-translations@3.10.2 @openstreetmap/id@2.42.2 @ruffle-rs/ruffle@0.6.0
            ep_etherpad-lite@1.8.14 hexo-theme-next@8.29.0 matrix-react-sdk@3.114.0
            scratch-l10n@6.1.116 video.js@7.21.7""",
    },
}
# English is kept too, since lint compares a translation with its source text.
_LANGUAGE_IN_PATH = r"(^|[/._-])(ar|he|iw|fa|ur|ckb|ug|ps|yi|en)([_-](r?[A-Z]\w+|[a-z]{2}))?(\.lproj)?([/.].*)?"
# Matches "locale/he/LC_MESSAGES/app.mo" and "res/values-ar/strings.xml", but not "locale/de/app.po".
_CATALOGUE_PATH = re.compile(
    _LANGUAGE_IN_PATH + r"\.(po|mo|qm|json|ya?ml|properties|ftl|xlf|xliff|arb|resx|resw|strings|stringsdict)$"
    r"|/values(-ar|-iw|-he|-fa|-ur)?/(strings|plurals|arrays)[^/]*\.xml$|\.(srt|vtt|ass|ssa)$"
)
# The interface of video.js was developed on. Only its sample film's subtitles are held out.
_REQUIRED_IN_PATH = {"video.js@7.21.7": "/elephantsdream/captions"}
_MAX_FILES_PER_PACKAGE = 1000


def fetch_group(folder: Path, group: str) -> list[Path]:
    """Return a folder of catalogues for each package of the group. A package is downloaded only if it is missing."""
    targets = []
    for registry, names in GROUPS[group].items():
        for name in names.split():
            target = folder / group / _folder_name(name)
            if not target.exists():
                with tempfile.TemporaryDirectory() as scratch:
                    tree = _download_and_unpack(registry, name, Path(scratch))
                    _keep_catalogues(tree, target, _REQUIRED_IN_PATH.get(name, ""))
            targets.append(target)
    return targets


def _folder_name(package: str) -> str:
    """Return the name of a package's folder: "@openui5/sap.m@1.152.0" gives "openui5-sap-m"."""
    without_version = re.sub(r"(?<=.)[=@].*", "", package)
    return re.sub(r"\W+", "-", without_version).strip("-")


def _run(*command: object, **options) -> None:
    subprocess.run([str(word) for word in command], check=True, capture_output=True, **options)


def _download_and_unpack(registry: str, name: str, scratch: Path) -> Path:
    """Download a package into an empty folder. Unpack it and the archives within it, and return its top folder."""
    download = {
        "pypi": [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:", "--python-version=3.12"],
        "pypi-source": [sys.executable, "-m", "pip", "download", "--no-deps", "--no-binary=:all:"],
        "debian": ["apt-get", "download"],
        "npm": ["npm", "pack"],
    }
    _run(*download[registry], name, cwd=scratch)
    (archive,) = scratch.iterdir()
    tree = scratch / "tree"
    if registry == "debian":
        _run("dpkg-deb", "-x", archive, tree)
    else:
        shutil.unpack_archive(archive, tree, "zip" if registry == "pypi" else "gztar")
    for inner in [path for path in tree.rglob("*") if path.is_file() and not path.is_symlink()]:
        if inner.suffix in (".xpi", ".jar"):
            with zipfile.ZipFile(inner) as zipped:
                zipped.extractall(inner.with_suffix(".d"), filter(_CATALOGUE_PATH.search, zipped.namelist()))
        elif inner.suffix == ".apk":
            _run("apktool", "d", "-o", inner.with_suffix(".d"), inner)
        elif inner.name == "ruffle.js.map":
            _write_bundled_fluent_files(inner)
    return tree


def _write_bundled_fluent_files(source_map: Path) -> None:
    """Write out Ruffle's Fluent files, which it ships unchanged as strings in a script."""
    start = "const BUNDLED_TEXTS = "
    (script,) = [text for text in json.loads(source_map.read_bytes())["sourcesContent"] if start in text]
    languages, _ = json.JSONDecoder().raw_decode(script.partition(start)[2])
    for language, files in languages.items():
        folder = source_map.parent / "texts" / language
        folder.mkdir(parents=True)
        for name, content in files.items():
            (folder / name).write_bytes(content.encode())


def _keep_catalogues(tree: Path, target: Path, required_in_path: str) -> None:
    """Copy the catalogues of a package. Compiled ones (.mo and .qm) are converted back to source files."""
    paths = [path for path in sorted(tree.rglob("*")) if _CATALOGUE_PATH.search(path.relative_to(tree).as_posix())]
    paths = [path for path in paths if required_in_path in path.as_posix()]
    target.mkdir(parents=True)
    for path in [path for path in paths if path.is_file() and not path.is_symlink()][:_MAX_FILES_PER_PACKAGE]:
        copy_path = target / path.relative_to(tree)
        copy_path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix == ".qm":
            _run("lconvert", path, "-o", copy_path.with_suffix(".ts"), env=os.environ | {"QT_SELECT": "5"})
        elif path.suffix != ".mo":
            shutil.copy(path, copy_path)
        elif not path.with_suffix(".po").exists():
            _run("msgunfmt", path, "-o", copy_path.with_suffix(".po"))


if __name__ == "__main__":
    for group in sys.argv[2:] or GROUPS:
        for package in fetch_group(Path(sys.argv[1]), group):
            print(package, sum(path.is_file() for path in package.rglob("*")), "files")
