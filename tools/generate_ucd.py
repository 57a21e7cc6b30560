"""Write bidilayout/ucd/tables.py and names.zlib from the Unicode Character Database (UCD).

python tools/generate_ucd.py UCD_FOLDER [OUTPUT_FOLDER]

Each property is first read into a list with one value for every code point. That list is then written as ranges of
equal values, which bidilayout/ucd/property.py reads. To add a property, add it to `read_properties`.
"""

import argparse
import re
import textwrap
import zlib
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

CODE_SPACE = 0x110000
DOTTED_CIRCLE = 0x25CC
LINE_WIDTH = 110  # of the generated tables
PACKAGE_FOLDER = Path(__file__).resolve().parent.parent / "bidilayout" / "ucd"


class Database:
    """The files of one version of the UCD."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def records(self, file_name: str, prefix: str = "") -> Iterator[list[str]]:
        """Yield the fields of each line of data. With a `prefix`, read only the lines that start with it."""
        for line in (self.folder / file_name).read_text(encoding="utf-8").splitlines():
            if not line.startswith(prefix):
                continue
            data, _, _comment = line.removeprefix(prefix).partition("#")
            if data.strip():
                yield [field.strip() for field in data.split(";")]

    def short_value_names(self, property_name: str) -> dict[str, str]:
        """Return the short name of each value of a property, by its long name."""
        aliases = self.records("PropertyValueAliases.txt")
        return {long_name: short_name for name, short_name, long_name, *_ in aliases if name == property_name}

    def read_property(self, file_name: str, short_names_of: str = "") -> list[str]:
        """Return the value of every code point, from a file that holds one property.

        The "@missing" lines give the values of the code points that the file does not list (UAX #44).
        """
        short_names = self.short_value_names(short_names_of)
        values = [""] * CODE_SPACE
        for code_points, value in [*self.records(file_name, prefix="# @missing:"), *self.records(file_name)]:
            fill_range(values, code_points, short_names.get(value, value))
        return values

    def read_named_property(self, file_name: str, property_name: str) -> list[str]:
        """Return the value of every code point, from a file that holds many properties.

        The value of a binary property is its name. A code point that is not listed gets an empty string.
        """
        values = [""] * CODE_SPACE
        for code_points, *fields in self.records(file_name):
            if fields[0] == property_name:
                fill_range(values, code_points, fields[-1])
        return values

    def version(self) -> str:
        """Return the version of Unicode, such as "18.0.0"."""
        heading = (self.folder / "LineBreak.txt").read_text(encoding="utf-8").partition("\n")[0]
        return re.findall(r"\d+\.\d+\.\d+", heading)[0]


class CharacterEntry(NamedTuple):
    """The fields of UnicodeData.txt that the generators use."""

    code_point: str
    name: str
    decomposition: str
    is_mirrored: bool
    old_name: str  # the name in Unicode 1.0, which is the only one that a control has here


def unicode_data(ucd: Database) -> Iterator[CharacterEntry]:
    for row in ucd.records("UnicodeData.txt"):
        yield CharacterEntry(
            code_point=row[0], name=row[1], decomposition=row[5], is_mirrored=row[9] == "Y", old_name=row[10]
        )


def fill_range(values: list[str], code_points: str, value: str) -> None:
    """Set the value of one code point, such as "0041", or of a range, such as "0041..005A"."""
    first, _, last = code_points.partition("..")
    start = int(first, 16)
    end = int(last or first, 16) + 1
    values[start:end] = [value] * (end - start)


def combine_properties(*properties: list[str]) -> list[str]:
    """Return for each code point its values of all these properties, joined by "+"."""
    return ["+".join(filter(None, values)) for values in zip(*properties)]


def line_break_class(code_point: int, value: str, category: str, width: str, pictographic: str) -> str:
    """Return a line-break class after the rule LB1, tagged with the other properties that the rules test."""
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
    if code_point == DOTTED_CIRCLE:
        tags.append("DottedCircle")
    return "+".join(tags)


def read_script_extensions(ucd: Database) -> list[str]:
    """Return the Script_Extensions of every code point, with its main script first if it has one."""
    values = []
    for script, extensions in zip(
        ucd.read_property("Scripts.txt", short_names_of="sc"), ucd.read_property("ScriptExtensions.txt")
    ):
        names = [script] if extensions == "<script>" else extensions.split()
        if script in names:
            names.remove(script)
            names.insert(0, script)
        # Inherited and unknown characters go with any script, as common ones do.
        values.append("Zyyy" if names in (["Zinh"], ["Zzzz"]) else "+".join(names))
    return values


def emoji_value(is_emoji: str, has_emoji_presentation: str) -> str:
    """Return how a character is drawn by default: as a "Picture", as "Text", or "N" if it is no emoji."""
    if has_emoji_presentation:
        return "Picture"
    return "Text" if is_emoji else "N"


def read_properties(ucd: Database) -> dict[str, list[str]]:
    """Return the value of every code point for each table, by the table's name."""
    category = [value or "Cn" for value in ucd.read_property("extracted/DerivedGeneralCategory.txt")]
    pictographic = ucd.read_named_property("emoji/emoji-data.txt", "Extended_Pictographic")
    line_break = ucd.read_property("extracted/DerivedLineBreak.txt", short_names_of="lb")
    width = ucd.read_property("EastAsianWidth.txt")
    conjunct = [value and "InCB_" + value for value in ucd.read_named_property("DerivedCoreProperties.txt", "InCB")]
    emoji = ucd.read_named_property("emoji/emoji-data.txt", "Emoji")
    presentation = ucd.read_named_property("emoji/emoji-data.txt", "Emoji_Presentation")
    ignorable = ucd.read_named_property("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point")
    joining_group = ["None"] * CODE_SPACE
    for code_point, _, _, group in ucd.records("ArabicShaping.txt"):
        if group != "No_Joining_Group":
            fill_range(joining_group, code_point, group.replace(" ", "_"))
    return {
        "BIDI_CLASS": ucd.read_property("extracted/DerivedBidiClass.txt", short_names_of="bc"),
        "LINE_BREAK": list(map(line_break_class, range(CODE_SPACE), line_break, category, width, pictographic)),
        "GRAPHEME_BREAK": combine_properties(
            ucd.read_property("auxiliary/GraphemeBreakProperty.txt"), conjunct, pictographic
        ),
        "WORD_BREAK": combine_properties(ucd.read_property("auxiliary/WordBreakProperty.txt"), pictographic),
        "SCRIPTS": read_script_extensions(ucd),
        "CATEGORY": category,
        "IGNORABLE": ["Y" if flag else "N" for flag in ignorable],
        "EMOJI": list(map(emoji_value, emoji, presentation)),
        "JOINING_TYPE": ucd.read_property("extracted/DerivedJoiningType.txt", short_names_of="jt"),
        "JOINING_GROUP": joining_group,
        "VERTICAL_ORIENTATION": ucd.read_property("VerticalOrientation.txt"),
    }


def format_constant(name: str, entries: list[str]) -> str:
    """Return the source of a string constant that holds the entries, separated by white space."""
    body = "\n".join(textwrap.wrap(" ".join(entries), LINE_WIDTH, break_long_words=False))
    return f'{name} = """\n{body}\n"""\n'


def tables_module(ucd: Database) -> str:
    """Return the source of tables.py."""
    parts = [
        '"""Generated by tools/generate_ucd.py from the Unicode Character Database (see LICENSE-UNICODE).\n\n'
        "A property is a list of value:count runs from U+0000 on. Numbers are hexadecimal.\n"
        '"""\n',
        f'UNICODE_VERSION = "{ucd.version()}"\n',
    ]
    for name, values in read_properties(ucd).items():
        ranges = [f"{value}:{len(list(equal_values)):X}" for value, equal_values in groupby(values)]
        parts.append(format_constant(name, ranges))

    mirrored = [entry.code_point for entry in unicode_data(ucd) if entry.is_mirrored]
    mirror_pairs = [":".join(pair) for pair in ucd.records("BidiMirroring.txt")]
    # Only a comment says that a pair is not an exact mirror image, so the file is searched as text.
    mirroring_text = (ucd.folder / "BidiMirroring.txt").read_text(encoding="utf-8")
    best_fit = re.findall(r"^(\w+);.*\[BEST FIT\]", mirroring_text, re.MULTILINE)
    bracket_pairs = [f"{bracket}:{pair}" for bracket, pair, kind in ucd.records("BidiBrackets.txt") if kind == "o"]
    parts.append(format_constant("MIRRORED", mirrored))
    parts.append(format_constant("MIRROR_PAIRS", mirror_pairs))
    parts.append(format_constant("BEST_FIT_PAIRS", best_fit))
    parts.append(format_constant("BRACKET_PAIRS", bracket_pairs))
    return "\n".join(parts)


def names_file(ucd: Database) -> bytes:
    """Return the contents of names.zlib before compression: a line "CODE POINT;NAME" for each character."""
    lines = []
    for entry in unicode_data(ucd):
        name = entry.old_name if entry.name == "<control>" else entry.name
        if name and not name.startswith("<"):  # A name in angle brackets marks one end of a range of characters.
            lines.append(f"{entry.code_point};{name}")
    return "\n".join(lines).encode("ascii")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ucd", type=Path)
    parser.add_argument("output", type=Path, nargs="?", default=PACKAGE_FOLDER)
    arguments = parser.parse_args()
    ucd = Database(arguments.ucd)
    (arguments.output / "tables.py").write_text(tables_module(ucd), encoding="ascii", newline="\n")
    (arguments.output / "names.zlib").write_bytes(zlib.compress(names_file(ucd), level=9))


if __name__ == "__main__":
    main()
