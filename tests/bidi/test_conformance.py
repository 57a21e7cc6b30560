"""Unicode's conformance files, every case."""

import pytest

from bidilayout import bidi
from bidilayout.bidi import reference
from bidilayout.segment import graphemes, line_breaks, word_breaks
from bidilayout.ucd import BIDI_CLASS

from ..helpers import CHARACTER_OF_CLASS

PARTS = 4  # the large files are split so that workers can share them


def data_lines(path):
    lines = (line.partition("#")[0].strip() for line in path.read_text(encoding="utf-8").splitlines())
    return [line for line in lines if line]


def bidi_test_cases(path):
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
                    yield text, direction, None, levels, order


def character_test_cases(path):
    for line in data_lines(path):
        points, direction, level, levels, order = line.split(";")
        text = "".join(chr(int(point, 16)) for point in points.split())
        direction = ("ltr", "rtl", "auto")[int(direction)]
        yield text, direction, int(level), levels.split(), [int(index) for index in order.split()]


def fast(text, direction):
    paragraph = bidi.resolve(text, direction)
    line = paragraph.line()
    return paragraph.level, line.levels, line.order


def readable(text, direction):
    classes = [BIDI_CLASS.of(character) for character in text]
    resolution = reference.resolve(text, classes, {"auto": None, "ltr": 0, "rtl": 1}[direction])
    levels = reference.l1(classes, resolution.levels, resolution.level)
    return resolution.level, levels, reference.l2(levels)


@pytest.mark.parametrize("part", range(PARTS))
@pytest.mark.parametrize("resolver", [fast, readable])
@pytest.mark.parametrize(
    ("name", "read", "total"),
    [("BidiTest.txt", bidi_test_cases, 770_241), ("BidiCharacterTest.txt", character_test_cases, 91_707)],
)
def test_bidi(ucd_file, name, read, total, resolver, part):
    failures = []
    for number, (text, direction, level, levels, order) in enumerate(read(ucd_file(name))):
        if number % PARTS != part:
            continue
        found_level, found_levels, found_order = resolver(text, direction)
        found_levels = ["x" if wanted == "x" else str(found) for wanted, found in zip(levels, found_levels)]
        found_order = [index for index in found_order if levels[index] != "x"]
        if (found_levels, found_order) != (levels, order) or level not in (None, found_level):
            failures.append((ascii(text), direction, levels, found_levels))
    assert number + 1 == total
    assert failures[:5] == []


@pytest.mark.parametrize(
    ("name", "segment", "total"),
    [
        ("LineBreakTest.txt", line_breaks, 19_346),
        ("GraphemeBreakTest.txt", graphemes, 853),
        ("WordBreakTest.txt", word_breaks, 1_944),
    ],
)
def test_segmentation(ucd_file, name, segment, total):
    cases = data_lines(ucd_file(f"auxiliary/{name}"))
    failures = []
    for case in cases:
        words = case.split()
        text = "".join(chr(int(point, 16)) for point in words[1::2])
        if segment(text) != [index for index, sign in enumerate(words[2::2], 1) if sign == "÷"]:
            failures.append((case, segment(text)))
    assert len(cases) == total
    assert failures[:5] == []
