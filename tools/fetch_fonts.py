"""Download the bundled fonts into fonts/, from the npm packages @expo-google-fonts/noto-*. This needs npm.

python tools/fetch_fonts.py
"""

import io
import string
import subprocess
import tarfile
import tempfile
from collections.abc import Iterable
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

FOLDER = Path(__file__).resolve().parent.parent / "fonts"
REGULAR = ["400Regular"]
REGULAR_AND_BOLD = ["400Regular", "700Bold"]
# For each family: its npm package, and its styles as that package names them.
FAMILIES = {
    "NotoSans": ("noto-sans@0.4.2", REGULAR_AND_BOLD),
    "NotoNaskhArabic": ("noto-naskh-arabic@0.4.5", REGULAR_AND_BOLD),
    "NotoSansArabic": ("noto-sans-arabic@0.4.3", REGULAR_AND_BOLD),
    "NotoSansHebrew": ("noto-sans-hebrew@0.4.1", REGULAR_AND_BOLD),
    "NotoNastaliqUrdu": ("noto-nastaliq-urdu@0.4.2", REGULAR),
    "NotoSansMath": ("noto-sans-math@0.4.2", REGULAR),
    "NotoSansSyriac": ("noto-sans-syriac@0.4.2", REGULAR),
    "NotoSansThaana": ("noto-sans-thaana@0.4.2", REGULAR),
    "NotoSansNKo": ("noto-sans-nko@0.4.1", REGULAR),
    "NotoSansAdlam": ("noto-sans-adlam@0.4.1", REGULAR),
    "NotoSansSymbols": ("noto-sans-symbols@0.4.1", REGULAR),
    "NotoSansSymbols2": ("noto-sans-symbols-2@0.4.1", REGULAR),
    "NotoEmoji": ("noto-emoji@0.4.7", REGULAR),
    "NotoColorEmoji": ("noto-color-emoji@0.4.6", REGULAR),
}
BASE_FONT = "NotoSans-Regular.ttf"
BOX_FONT = "NotoSans-Box.ttf"
README = """# Bundled fonts

The Noto fonts are under the SIL Open Font License 1.1; each family's notice is in `licenses/`.
`tools/fetch_fonts.py` writes this folder. The files are as published, except:

- Noto Color Emoji has lost its `SVG ` table, a 20 MB second copy of the pictures in its `COLR` table.
- The two symbol fonts have the ascent and descent of Noto Sans, so that a symbol does not make its line taller.
- Noto Emoji, the emoji in one colour, keeps only the characters that no other text font here has.
- `NotoSans-Box.ttf` is Noto Sans cut down to its space and its box for a missing character.

| File | Font version | npm package |
| --- | --- | --- |
"""


def download(package: str) -> dict[str, bytes]:
    """Download an npm package, and return the contents of its files by their paths."""
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "pack", "--silent", package], cwd=folder, check=True)
        with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
            return {member.name: file.read() for member in archive if (file := archive.extractfile(member))}


def open_font(data: bytes) -> TTFont:
    """Open a font so that saving it changes neither its bounding boxes nor its date."""
    return TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)


def font_to_bytes(font: TTFont) -> bytes:
    file = io.BytesIO()
    font.save(file)
    return file.getvalue()


def subset_font(font: TTFont, code_points: Iterable[int]) -> bytes:
    """Return a font that has only these characters, the space, and the box for a missing character."""
    options = subset.Options(layout_features=[], name_IDs=["*"], notdef_outline=True, glyph_names=True)
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=[ord(" "), *code_points])
    subsetter.subset(font)
    return font_to_bytes(font)


def adapt_font(family: str, data: bytes, earlier_fonts: dict[str, bytes]) -> bytes:
    """Return the font with the changes that README lists. `earlier_fonts` has the families before it, by file name."""
    font = open_font(data)
    if "SVG " in font:
        del font["SVG "]
        return font_to_bytes(font)
    if "Symbols" in family:
        base_metrics = open_font(earlier_fonts[BASE_FONT])["hhea"]
        font["hhea"].ascent = font["OS/2"].sTypoAscender = base_metrics.ascent
        font["hhea"].descent = font["OS/2"].sTypoDescender = base_metrics.descent
        return font_to_bytes(font)
    if family == "NotoEmoji":
        code_points = set(font.getBestCmap())
        for earlier_data in earlier_fonts.values():
            code_points -= set(open_font(earlier_data).getBestCmap())
        return subset_font(font, code_points)
    return data


def main() -> None:
    (FOLDER / "licenses").mkdir(parents=True, exist_ok=True)
    fonts: dict[str, bytes] = {}
    packages = {}
    for family, (package_name, styles) in FAMILIES.items():
        package = f"@expo-google-fonts/{package_name}"
        files = download(package)
        (FOLDER / "licenses" / f"{family}.txt").write_bytes(files["package/LICENSE_FONT"])
        for style in styles:
            file_name = f"{family}-{style.lstrip(string.digits)}.ttf"
            fonts[file_name] = adapt_font(family, files[f"package/{style}/{family}_{style}.ttf"], fonts)
            packages[file_name] = package
    fonts[BOX_FONT] = subset_font(open_font(fonts[BASE_FONT]), code_points=[])
    packages[BOX_FONT] = packages[BASE_FONT]

    table_rows = []
    for file_name, data in fonts.items():
        (FOLDER / file_name).write_bytes(data)
        version = open_font(data)["head"].fontRevision
        table_rows.append(f"| `{file_name}` | {version:.3f} | `{packages[file_name]}` |\n")
    (FOLDER / "README.md").write_text(README + "".join(table_rows), encoding="utf-8")


if __name__ == "__main__":
    main()
