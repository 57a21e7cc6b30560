"""Tests of what differs between operating systems, and in a frozen program. .ci/windows also runs them in Wine."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest

import bidilayout as bl
from bidilayout.cli import workers
from bidilayout.readers import encodings
from bidilayout.support import files
from bidilayout.typefaces import installed

from .conftest import ROOT

IS_WINDOWS = sys.platform == "win32"
COMMAND = [sys.executable, "-m", "bidilayout"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_wildcards_are_expanded_in_paths_but_not_in_texts(cli, amiri):
    faulty_text = "קורס C++"
    os.mkdir("my fonts")
    for name in "ab":
        shutil.copy(amiri, f"my fonts/{name}.ttf")
        Path(f"{name}.txt").write_text(faulty_text, encoding="utf-8")
    assert "2 faults" in cli("lint", "*.txt").out
    assert cli("mirrors", os.path.join("my fonts", "*.ttf"), "--json").out.count("Amiri") >= 2
    assert "ASTERISK" in cli("explain", "*.txt").out
    assert cli("lint", "*.po").status == 2


def test_a_path_in_an_error_is_as_it_was_typed(cli):
    assert "'no\\such\\file.txt'" in cli("render", "--file", "no\\such\\file.txt", "-o", "a.png").err


@pytest.mark.parametrize(
    "line", [r'image = "C:\Users\a\bg.png"', r'image = "images\bg.png"', r'font = "fonts\times.ttf"']
)
def test_a_backslash_in_a_template_gets_a_hint(line):
    size_line = "size = [9, 9]\n" if line.startswith("font") else ""
    Path("a.toml").write_text(f'{size_line}{line}\n[[text]]\ntext = "a"')
    with pytest.raises(bl.Error, match="single quotes"):
        bl.render_many([], template="a.toml")


@pytest.fixture
def held_open(monkeypatch):
    """Return a function that holds a file open. On other systems, it imitates how Windows then refuses to change it."""
    open_files = []

    def hold(path):
        open_files.append(open(path, "rb"))  # noqa: SIM115
        if not IS_WINDOWS:
            monkeypatch.setattr(files, "sys", SimpleNamespace(platform="win32"))
            for name in ("replace", "unlink"):
                monkeypatch.setattr(os, name, refusing_for_path(getattr(os, name), path))

    def refusing_for_path(action, held_path):
        def refusing_action(*paths, **options):
            if os.path.abspath(paths[-1]) == os.path.abspath(held_path):
                raise PermissionError(13, "Access is denied")
            return action(*paths, **options)

        return refusing_action

    yield hold
    for file in open_files:
        file.close()


def test_a_file_that_is_open_elsewhere_fails_only_its_row(cli, held_open):
    Path("in.txt").write_text("a\nb\nc\n")
    cli("batch", "in.txt", "-o", "out", "-j", 1)
    held_open("out/000002.png")
    assert "open in another program" in cli("render", "a", "-o", "out/000002.png").err
    result = cli("batch", "in.txt", "-o", "out", "-j", 1, "--overwrite", "--size", 9)
    assert result.status == 1
    assert "2 written, 0 done before, 1 failed" in result.err
    assert "another program" in result.err


def test_a_lock_that_a_power_cut_has_left_stops_no_batch():
    os.mkdir("out")
    Path("out/.bidilayout-lock").touch()
    assert bl.write_batch(["a"], "out").written == 1


def test_a_script_without_the_main_guard_gets_an_error_that_names_the_guard():
    Path("script.py").write_text(
        "import concurrent.futures, multiprocessing, bidilayout\n"
        "with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context('spawn')) as executor:\n"
        "    bidilayout.write_batch(['a'], 'out', executor=executor)\n"
    )
    errors = subprocess.run([sys.executable, "script.py"], env=ENVIRONMENT, capture_output=True, timeout=120).stderr
    assert b'__name__ == "__main__"' in errors.splitlines()[-1]
    assert b"another batch" not in errors


def test_a_pipe_that_its_reader_closes_causes_no_error_message():
    Path("in.txt").write_text("word " * 50_000)
    command = [*COMMAND, "wrap", "--file", "in.txt", "--width", "100"]
    with subprocess.Popen(command, env=ENVIRONMENT, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""


def test_the_null_device_is_not_a_terminal_and_windows_refuses_it_as_a_file_name(cli):
    with open(os.devnull, "wb") as null_device:
        subprocess.run([*COMMAND, "render", "a", "-o", "-"], env=ENVIRONMENT, stdout=null_device, check=True)
    assert cli("render", "a", "-o", "nul.png").status == (2 if IS_WINDOWS else 0)


def test_a_word_from_echo_is_in_the_code_page_of_the_console(cli, monkeypatch):
    monkeypatch.setattr(encodings, "console_code_page", lambda: "cp862")
    word = "שלום"
    assert cli("wrap", "--width", 200, stdin=f"{word}\r\n".encode("cp862")).out == f"{word}\n"


def test_the_fonts_that_macos_downloads_are_found(monkeypatch, tmp_path, amiri):
    for name in ("com_apple_MobileAsset_Font7", "com_apple_MobileAsset_Voices"):
        os.mkdir(name)
        shutil.copy(amiri, name)
    with monkeypatch.context() as patch:
        patch.delenv("BIDILAYOUT_FONT_PATH")
        patch.setattr(installed, "sys", SimpleNamespace(platform="darwin"))
        assert "/System/Library/AssetsV2" in installed.font_folders()
        patch.setattr(installed, "_MAC_ASSETS", str(tmp_path))
        paths = [face.path for face in installed.faces(refresh=True) if face.path.startswith(str(tmp_path))]
    installed.faces(refresh=True)
    assert len(paths) == 1
    assert "Font7" in paths[0]


def test_a_system_without_semaphores_has_one_worker(cli, monkeypatch):
    def refuse(*_, **__):
        raise OSError(38, "Function not implemented")

    monkeypatch.setattr(workers, "ProcessPoolExecutor", refuse)
    Path("in.txt").write_text("a\n")
    result = cli("batch", "in.txt", "-o", "all.pdf", "--workers", 2)
    assert result.status == 0
    assert "one worker" in result.err
    assert "-o names a folder" in result.err


# This program needs the bundled fonts, the PDF writer, the rasteriser and the names of characters.
PROGRAM = """
import bidilayout as bl
bl.layout("\u05e9\u05dc\u05d5\u05dd \u0628\u064a\u062a (a)", fallback="bundled").save("a.pdf")
bl.render("\u0628\u064a\u062a").save("a.png")
print(bl.lint("\u05d0\u202c")[0].message)
"""


def assert_program_works(command, **options):
    """Run a command that contains PROGRAM, and check its message and its two files."""
    assert b"POP DIRECTIONAL" in subprocess.run(command, check=True, capture_output=True, **options).stdout
    assert Path("a.pdf").stat().st_size > 1000
    assert Path("a.png").stat().st_size > 100


def test_the_package_works_from_a_zip_archive():
    with zipfile.ZipFile("library.zip", "w") as archive:
        for folder, folder_in_archive in ((ROOT / "bidilayout", "bidilayout"), (ROOT / "fonts", "bidilayout/fonts")):
            for path in (path for path in folder.rglob("*.*") if path.suffix != ".pyc"):
                archive.write(path, f"{folder_in_archive}/{path.relative_to(folder).as_posix()}")
    preamble = "import sys; sys.path.insert(0, 'library.zip'); import bidilayout; assert '.zip' in bidilayout.__file__"
    assert_program_works([sys.executable, "-c", preamble + PROGRAM])


@pytest.mark.needs_install
def test_a_program_frozen_by_pyinstaller_needs_no_flags():
    pytest.importorskip("PyInstaller")
    Path("app.py").write_text(PROGRAM, encoding="utf-8")
    subprocess.run([sys.executable, "-m", "PyInstaller", "app.py"], check=True, capture_output=True)
    assert_program_works([Path("dist/app/app").resolve()])
