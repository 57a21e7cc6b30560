"""Fill fonts/ from the npm packages @expo-google-fonts/noto-*. Needs npm.

python tools/fetch_fonts.py
"""

import io
import subprocess
import tarfile
import tempfile
from collections.abc import Iterable
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

FOLDER = Path(__file__).resolve().parent.parent / "fonts"
REGULAR, BOTH = ["400Regular"], ["400Regular", "700Bold"]
FAMILIES = {
    "NotoSans": ("noto-sans@0.4.2", BOTH),
    "NotoNaskhArabic": ("noto-naskh-arabic@0.4.5", BOTH),
    "NotoSansArabic": ("noto-sans-arabic@0.4.3", BOTH),
    "NotoSansHebrew": ("noto-sans-hebrew@0.4.1", BOTH),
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
BOX = "NotoSans-Box.ttf"
NOTE = """# Bundled fonts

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
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["npm", "pack", "--silent", package], cwd=folder, check=True)
        with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
            return {member.name: file.read() for member in archive if (file := archive.extractfile(member))}


def opened(data: bytes) -> TTFont:
    return TTFont(io.BytesIO(data), recalcBBoxes=False, recalcTimestamp=False)


def saved(font: TTFont) -> bytes:
    font.save(file := io.BytesIO())
    return file.getvalue()


def cut_down(font: TTFont, characters: Iterable[int]) -> bytes:
    options = subset.Options(layout_features=[], name_IDs=["*"], notdef_outline=True, glyph_names=True)
    subsetter = subset.Subsetter(options)
    subsetter.populate(unicodes=[ord(" "), *characters])
    subsetter.subset(font)
    return saved(font)


def adapted(family: str, data: bytes, earlier: dict[str, bytes]) -> bytes:
    """The font with the changes that NOTE lists. `earlier` has the files of the families before it."""
    font = opened(data)
    if "SVG " in font:
        del font["SVG "]
        return saved(font)
    if "Symbols" in family:
        model = opened(earlier["NotoSans-Regular.ttf"])["hhea"]
        font["hhea"].ascent = font["OS/2"].sTypoAscender = model.ascent
        font["hhea"].descent = font["OS/2"].sTypoDescender = model.descent
        return saved(font)
    if family == "NotoEmoji":
        return cut_down(font, set(font.getBestCmap()).difference(*(opened(d).getBestCmap() for d in earlier.values())))
    return data


def main() -> None:
    (FOLDER / "licenses").mkdir(parents=True, exist_ok=True)
    fonts: dict[str, bytes] = {}
    packages = {}
    for family, (name, styles) in FAMILIES.items():
        package = f"@expo-google-fonts/{name}"
        files = download(package)
        (FOLDER / "licenses" / f"{family}.txt").write_bytes(files["package/LICENSE_FONT"])
        for style in styles:
            file_name = f"{family}-{style[3:]}.ttf"
            fonts[file_name] = adapted(family, files[f"package/{style}/{family}_{style}.ttf"], fonts)
            packages[file_name] = package
    fonts[BOX], packages[BOX] = cut_down(opened(fonts["NotoSans-Regular.ttf"]), []), packages["NotoSans-Regular.ttf"]
    rows = []
    for file_name, data in fonts.items():
        (FOLDER / file_name).write_bytes(data)
        rows.append(f"| `{file_name}` | {opened(data)['head'].fontRevision:.3f} | `{packages[file_name]}` |\n")
    (FOLDER / "README.md").write_text(NOTE + "".join(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
