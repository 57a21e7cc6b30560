"""List what a frozen program needs, but PyInstaller cannot find by following `import` statements.

PyInstaller runs this file, and reads the variables `datas` and `hiddenimports`.
"""

from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from bidilayout.typefaces.bundled import FOLDER

# The bundled fonts are listed separately, because in a checkout they lie outside the package.
datas = collect_data_files("bidilayout", excludes=["fonts"])
datas.append((FOLDER, "bidilayout/fonts"))

# These modules are imported by name while the program runs. This hook itself is left out, since it imports PyInstaller.
hiddenimports = collect_submodules("bidilayout", lambda name: ".pyinstaller" not in name)
hiddenimports += collect_submodules("uharfbuzz")
hiddenimports += collect_submodules("fontTools.ttLib.tables")
