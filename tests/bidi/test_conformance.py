"""Run every case of Unicode's conformance files for bidi, line breaks, graphemes and words."""

from typing import NamedTuple

import pytest

from bidilayout import bidi
from bidilayout.bidi import reference
from bidilayout.segment import graphemes, line_breaks, word_breaks
from bidilayout.ucd import BIDI_CLASS

from ..helpers import CHARACTER_OF_CLASS

PARTS = 4  # The large files are split into parts, so that several workers can share them.
REMOVED = "x"  # The files write this for the level of a character that X9 removes.


class BidiCase(NamedTuple):
    text: str
    direction: str
    level: int | None  # the expected paragraph level, if the file gives it
    levels: list[str]
    order: list[int]


def data_lines(path):
    """Return the lines of a file, without comments and empty lines."""
    lines = (line.partition("#")[0].strip() for line in path.read_text(encoding="utf-8").splitlines())
    return [line for line in lines if line]


def bidi_test_cases(path):
    """Read BidiTest.txt, in which each line has classes, and a bit for each direction to test them in."""
    for line in data_lines(path):
        if line.startswith("@Levels:"):
            levels = line.split()[1:]
        elif line.startswith("@Reorder:"):
            order = [int(index) for index in line.split()[1:]]
        else:
            classes, directions = line.split(";")
            text = "".join(CHARACTER_OF_CLASS[name] for name in classes.split())
            for bit, direction in ((1, "auto"), (2, "ltr"), (4, "rtl")):
                if int(directions, 16) & bit:
                    yield BidiCase(text, direction, None, levels, order)


def character_test_cases(path):
    """Read BidiCharacterTest.txt, in which each line has code points and their expected result."""
    for line in data_lines(path):
        points, direction, level, levels, order = line.split(";")
        text = "".join(chr(int(point, 16)) for point in points.split())
        direction = ("ltr", "rtl", "auto")[int(direction)]
        yield BidiCase(text, direction, int(level), levels.split(), [int(index) for index in order.split()])


def fast_resolver(text, direction):
    """Return the paragraph level, the levels after L1, and the visual order."""
    paragraph = bidi.resolve(text, direction)
    line = paragraph.line()
    return paragraph.level, line.levels, line.order


def reference_resolver(text, direction):
    """Return the same as `fast_resolver`, from the reference implementation."""
    classes = [BIDI_CLASS.of(character) for character in text]
    resolution = reference.resolve(text, classes, {"auto": None, "ltr": 0, "rtl": 1}[direction])
    levels = reference.l1(classes, resolution.levels, resolution.level)
    return resolution.level, levels, reference.l2(levels)


@pytest.mark.parametrize("part", range(PARTS))
@pytest.mark.parametrize("resolver", [fast_resolver, reference_resolver])
@pytest.mark.parametrize(
    ("name", "read", "case_count"),
    [
        pytest.param("BidiTest.txt", bidi_test_cases, 770_241, marks=pytest.mark.exhaustive),
        pytest.param("BidiCharacterTest.txt", character_test_cases, 91_707, marks=pytest.mark.slow),
    ],
)
def test_every_bidi_case_gives_the_expected_levels_and_order(ucd_file, name, read, case_count, resolver, part):
    failures = []
    for number, (text, direction, level, levels, order) in enumerate(read(ucd_file(name))):
        if number % PARTS != part:
            continue
        actual_level, actual_levels, actual_order = resolver(text, direction)
        actual_levels = [
            REMOVED if expected == REMOVED else str(actual) for expected, actual in zip(levels, actual_levels)
        ]
        actual_order = [index for index in actual_order if levels[index] != REMOVED]
        if (actual_levels, actual_order) != (levels, order) or level not in (None, actual_level):
            failures.append((ascii(text), direction, levels, actual_levels))
    assert number + 1 == case_count
    assert failures[:5] == []


@pytest.mark.parametrize(
    ("name", "segment", "case_count"),
    [
        ("LineBreakTest.txt", line_breaks, 19_346),
        ("GraphemeBreakTest.txt", graphemes, 853),
        ("WordBreakTest.txt", word_breaks, 1_944),
    ],
)
def test_every_segmentation_case_gives_the_expected_boundaries(ucd_file, name, segment, case_count):
    cases = data_lines(ucd_file(f"auxiliary/{name}"))
    failures = []
    for case in cases:
        fields = case.split()  # Code points alternate with signs: ÷ for a boundary, and × for none.
        text = "".join(chr(int(point, 16)) for point in fields[1::2])
        expected = [offset for offset, sign in enumerate(fields[2::2], 1) if sign == "÷"]
        if segment(text) != expected:
            failures.append((case, segment(text)))
    assert len(cases) == case_count
    assert failures[:5] == []
