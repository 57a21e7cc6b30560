"""Write bidilayout/ucd/tables.py and names.zlib from the Unicode Character Database.

python tools/generate_ucd.py UCD_FOLDER [OUTPUT_FOLDER]
"""

import argparse
import re
import textwrap
import zlib
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

CODE_SPACE = 0x110000
DOTTED_CIRCLE = 0x25CC
PACKAGE_FOLDER = Path(__file__).resolve().parent.parent / "bidilayout" / "ucd"


class Database:
    """The files of one version of the UCD."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def records(self, name: str, prefix: str = "") -> Iterator[list[str]]:
        for line in (self.folder / name).read_text(encoding="utf-8").splitlines():
            if line.startswith(prefix) and (data := line.removeprefix(prefix).partition("#")[0].strip()):
                yield [field.strip() for field in data.split(";")]

    def aliases(self, property_name: str) -> dict[str, str]:
        """Long value names to short ones."""
        return {row[2]: row[1] for row in self.records("PropertyValueAliases.txt") if row[0] == property_name}

    def column(self, name: str, short_names_of: str = "") -> list[str]:
        """The value of every code point. The @missing lines give those of unassigned ones (UAX #44)."""
        short = self.aliases(short_names_of)
        values = [""] * CODE_SPACE
        for points, value in [*self.records(name, "# @missing:"), *self.records(name)]:
            fill(values, points, short.get(value, value))
        return values

    def flag(self, name: str, property_name: str) -> list[str]:
        """One property of a file that holds many: its value, its name if it is binary, or nothing."""
        values = [""] * CODE_SPACE
        for points, *fields in self.records(name):
            if fields[0] == property_name:
                fill(values, points, fields[-1])
        return values

    def version(self) -> str:
        heading = (self.folder / "LineBreak.txt").read_text(encoding="utf-8").partition("\n")[0]
        return re.findall(r"\d+\.\d+\.\d+", heading)[0]


def fill(values: list[str], points: str, value: str) -> None:
    first, _, last = points.partition("..")
    start, end = int(first, 16), int(last or first, 16) + 1
    values[start:end] = [value] * (end - start)


def tagged(*columns: list[str]) -> list[str]:
    return ["+".join(filter(None, tags)) for tags in zip(*columns)]


def line_break_class(point: int, value: str, category: str, width: str, pictographic: str) -> str:
    """The class after LB1, tagged with the other properties that the rules ask for."""
    if value == "SA":
        tags = ["CM" if category in ("Mn", "Mc") else "AL", "SA"]
    else:
        tags = [{"AI": "AL", "SG": "AL", "XX": "AL", "CJ": "NS"}.get(value, value)]
    if value == "QU" and category in ("Pi", "Pf"):
        tags.append(category)
    if width in ("F", "W", "H"):
        tags.append("EastAsian")
    if pictographic and category == "Cn":
        tags.append("FutureEmoji")
    if point == DOTTED_CIRCLE:
        tags.append("DottedCircle")
    return "+".join(tags)


def script_sets(ucd: Database) -> list[str]:
    """Script_Extensions, with the character's own script first where it has one."""
    values = []
    for script, extensions in zip(ucd.column("Scripts.txt", "sc"), ucd.column("ScriptExtensions.txt")):
        names = [script] if extensions == "<script>" else sorted(extensions.split(), key=script.__ne__)
        values.append("Zyyy" if names in (["Zinh"], ["Zzzz"]) else "+".join(names))
    return values


def properties(ucd: Database) -> dict[str, list[str]]:
    category = [value or "Cn" for value in ucd.column("extracted/DerivedGeneralCategory.txt")]
    pictographic = ucd.flag("emoji/emoji-data.txt", "Extended_Pictographic")
    line_break = ucd.column("extracted/DerivedLineBreak.txt", "lb")
    width = ucd.column("EastAsianWidth.txt")
    conjunct = [value and "InCB_" + value for value in ucd.flag("DerivedCoreProperties.txt", "InCB")]
    emoji = ucd.flag("emoji/emoji-data.txt", "Emoji")
    presentation = ucd.flag("emoji/emoji-data.txt", "Emoji_Presentation")
    ignorable = ucd.flag("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point")
    joining_group = ["None"] * CODE_SPACE
    for point, _, _, group in ucd.records("ArabicShaping.txt"):
        if group != "No_Joining_Group":
            fill(joining_group, point, group.replace(" ", "_"))
    return {
        "BIDI_CLASS": ucd.column("extracted/DerivedBidiClass.txt", "bc"),
        "LINE_BREAK": list(map(line_break_class, range(CODE_SPACE), line_break, category, width, pictographic)),
        "GRAPHEME_BREAK": tagged(ucd.column("auxiliary/GraphemeBreakProperty.txt"), conjunct, pictographic),
        "WORD_BREAK": tagged(ucd.column("auxiliary/WordBreakProperty.txt"), pictographic),
        "SCRIPTS": script_sets(ucd),
        "CATEGORY": category,
        "IGNORABLE": ["Y" if flag else "N" for flag in ignorable],
        "EMOJI": ["Picture" if picture else "Text" if flag else "N" for flag, picture in zip(emoji, presentation)],
        "JOINING_TYPE": ucd.column("extracted/DerivedJoiningType.txt", "jt"),
        "JOINING_GROUP": joining_group,
        "VERTICAL_ORIENTATION": ucd.column("VerticalOrientation.txt"),
    }


def constant(name: str, words: list[str]) -> str:
    body = "\n".join(textwrap.wrap(" ".join(words), 110, break_long_words=False))
    return f'{name} = """\n{body}\n"""\n'


def tables_module(ucd: Database) -> str:
    parts = [
        '"""Generated by tools/generate_ucd.py from the Unicode Character Database (see LICENSE-UNICODE).\n\n'
        "A property is a list of value:count runs from U+0000 on. Numbers are hexadecimal.\n"
        '"""\n',
        f'UNICODE_VERSION = "{ucd.version()}"\n',
    ]
    for name, values in properties(ucd).items():
        parts.append(constant(name, [f"{value}:{sum(1 for _ in run):X}" for value, run in groupby(values)]))
    parts.append(constant("MIRRORED", [row[0] for row in ucd.records("UnicodeData.txt") if row[9] == "Y"]))
    parts.append(constant("MIRROR_PAIRS", [":".join(row) for row in ucd.records("BidiMirroring.txt")]))
    mirroring = (ucd.folder / "BidiMirroring.txt").read_text(encoding="utf-8")
    parts.append(constant("BEST_FIT_PAIRS", re.findall(r"^(\w+);.*\[BEST FIT\]", mirroring, re.MULTILINE)))
    brackets = [f"{row[0]}:{row[1]}" for row in ucd.records("BidiBrackets.txt") if row[2] == "o"]
    parts.append(constant("BRACKET_PAIRS", brackets))
    return "\n".join(parts)


def names_file(ucd: Database) -> bytes:
    rows = [(row[0], row[10] if row[1] == "<control>" else row[1]) for row in ucd.records("UnicodeData.txt")]
    return "\n".join(f"{point};{name}" for point, name in rows if name and name[0] != "<").encode("ascii")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ucd", type=Path)
    parser.add_argument("output", type=Path, nargs="?", default=PACKAGE_FOLDER)
    arguments = parser.parse_args()
    ucd = Database(arguments.ucd)
    (arguments.output / "tables.py").write_text(tables_module(ucd), encoding="ascii", newline="\n")
    (arguments.output / "names.zlib").write_bytes(zlib.compress(names_file(ucd), 9))


if __name__ == "__main__":
    main()
