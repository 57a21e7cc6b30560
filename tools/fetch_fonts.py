"""Fill fonts/ from the npm packages @expo-google-fonts/noto-*. Needs npm.

python tools/fetch_fonts.py
"""

import io
import subprocess
import tarfile
import tempfile
from pathlib import Path

from fontTools.ttLib import TTFont

FOLDER = Path(__file__).resolve().parent.parent / "fonts"
REGULAR, BOTH = ["400Regular"], ["400Regular", "700Bold"]
FAMILIES = {
    "NotoSans": ("noto-sans@0.4.2", BOTH),
    "NotoNaskhArabic": ("noto-naskh-arabic@0.4.5", BOTH),
    "NotoSansHebrew": ("noto-sans-hebrew@0.4.1", BOTH),
    "NotoNastaliqUrdu": ("noto-nastaliq-urdu@0.4.2", REGULAR),
    "NotoSansMath": ("noto-sans-math@0.4.2", REGULAR),
    "NotoSansSyriac": ("noto-sans-syriac@0.4.2", REGULAR),
    "NotoSansThaana": ("noto-sans-thaana@0.4.2", REGULAR),
    "NotoSansNKo": ("noto-sans-nko@0.4.1", REGULAR),
    "NotoSansAdlam": ("noto-sans-adlam@0.4.1", REGULAR),
    "NotoColorEmoji": ("noto-color-emoji@0.4.6", REGULAR),
}
NOTE = """# Bundled fonts

The Noto fonts are under the SIL Open Font License 1.1; each family's notice is in `licenses/`.
`tools/fetch_fonts.py` writes this folder. The files are as published, except that Noto Color Emoji has lost
its `SVG ` table, a 20 MB second copy of the pictures in its `COLR` table.

| File | Font version | npm package |
| --- | --- | --- |
"""


def download(package: str) -> dict[str, bytes]:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "pack", "--silent", package], cwd=folder, check=True)
        with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
            return {member.name: file.read() for member in archive if (file := archive.extractfile(member))}


def without_svg(data: bytes) -> bytes:
    font = TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)
    if "SVG " not in font:
        return data
    del font["SVG "]
    font.save(smaller := io.BytesIO())
    return smaller.getvalue()


def main() -> None:
    (FOLDER / "licenses").mkdir(parents=True, exist_ok=True)
    rows = []
    for family, (name, styles) in FAMILIES.items():
        package = f"@expo-google-fonts/{name}"
        files = download(package)
        (FOLDER / "licenses" / f"{family}.txt").write_bytes(files["package/LICENSE_FONT"])
        for style in styles:
            path = FOLDER / f"{family}-{style[3:]}.ttf"
            path.write_bytes(without_svg(files[f"package/{style}/{family}_{style}.ttf"]))
            rows.append(f"| `{path.name}` | {TTFont(path)['head'].fontRevision:.3f} | `{package}` |\n")
    (FOLDER / "README.md").write_text(NOTE + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
