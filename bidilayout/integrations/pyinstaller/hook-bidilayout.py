"""What a frozen program needs that PyInstaller cannot see: the fonts, the names, and modules imported by name."""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from bidilayout.typefaces.bundled import FOLDER

datas = [*collect_data_files("bidilayout", excludes=["fonts"]), (FOLDER, "bidilayout/fonts")]
hiddenimports = collect_submodules("bidilayout", lambda name: ".pyinstaller" not in name)
hiddenimports += [*collect_submodules("uharfbuzz"), *collect_submodules("fontTools.ttLib.tables")]
