"""Tests of `wrap(cells=True)`, which breaks text for a terminal."""

import re
import subprocess
import sys
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bidilayout as bl

from ..helpers import ALEF, BEH, FATHA, LAM, SHY, TECHNOLOGIST, hebrew, mixed_text

RED, RESET = "\x1b[31m", "\x1b[0m"


@given(st.lists(st.text("abc", min_size=1, max_size=8), max_size=20).map(" ".join), st.integers(8, 30))
def test_plain_words_wrap_as_textwrap_has_them(text, width):
    assert bl.wrap(text, width, cells=True) == textwrap.wrap(text, width)


@given(mixed_text, st.integers(1, 12), st.booleans())
def test_no_letter_is_lost(text, width, visual):
    lines = bl.wrap(text, width, cells=True, visual=visual)
    assert sorted(filter(str.isalnum, "".join(lines))) == sorted(filter(str.isalnum, text))


@pytest.mark.parametrize(("unit", "count"), [("中", 2), (TECHNOLOGIST, 2), (BEH + FATHA, 4), ("e\u0301", 4)])
def test_wide_characters_take_two_cells_and_marks_none(unit, count):
    assert bl.wrap(unit * 8, 4, cells=True) == [unit * count] * (8 // count)


def test_each_line_is_ordered_alone_with_its_paragraphs_levels():
    lines = bl.wrap(hebrew("AB (CD) ef gh!"), 10, cells=True, visual=True, align="start")
    assert lines == [hebrew("ef (DC) BA"), "       !gh"]


def test_a_mark_follows_its_letter_and_a_ligature_takes_one_cell():
    assert bl.wrap("\u05d0\u05d1\u05b8", 9, cells=True, visual=True) == ["\u05d1\u05b8\u05d0"]
    assert bl.wrap(f"{LAM}{ALEF} {LAM}{ALEF}", 3, cells=True, shaped=True) == ["\ufefb \ufefb"]


def test_colours_stay_on_their_letters_and_end_with_each_line():
    text = hebrew(f"AB {RED}CD EF{RESET} GH")
    assert bl.wrap(text, 5, cells=True) == [hebrew(f"AB {RED}CD{RESET}"), hebrew(f"{RED}EF{RESET} GH")]
    lines = bl.wrap(text, 5, cells=True, visual=True)
    assert [re.findall(r"\[31m(\w+)\x1b", line) for line in lines] == [[hebrew("DC")], [hebrew("FE")]]
    with pytest.warns(bl.TextWarning, match="cells=True"):
        bl.wrap(f"{RED}a", 500)


def test_tabs_soft_hyphens_blank_lines_and_the_ellipsis_are_counted_in_cells():
    assert bl.wrap(f"a\tb\n\nlong{SHY}word", 6, cells=True, tab_size=4) == ["a   b", "", "long-", "word"]
    assert bl.wrap("one two three", 9, cells=True, max_lines=1, overflow="ellipsis") == ["one two…"]


def test_options_of_fonts_are_refused():
    with pytest.raises(bl.InvalidValueError, match="a terminal has no size"):
        bl.wrap("a", 9, cells=True, size=12)


def test_the_command_passes_colours_and_no_other_control(cli):
    printed = cli("wrap", f"{RED}\x1b[Kab\x1b[2J cd", "--cells", "--width", 2).out
    assert printed.count(RED) == 2 and "\x1b[2J" not in printed and "[K" not in printed


def test_no_font_is_loaded():
    program = """
import sys, bidilayout
sys.addaudithook(lambda event, details: event == "open" and str(details[0]).endswith("tf") and print(details[0]))
print(bidilayout.wrap("a b", 1, cells=True))"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "['a', 'b']\n"
