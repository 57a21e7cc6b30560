"""Control over where lines break and start: `split_words`, `nowrap` and a hanging indent."""

import pytest

import bidilayout as bl

from ..helpers import SHY, hebrew
from .samples import BLOCKS

each_method = pytest.mark.parametrize("breaking", ["greedy", "balanced", "optimal"])


class TestSplitWords:
    @each_method
    def test_a_wide_word_overflows_on_a_line_of_its_own(self, breaking):
        layout = bl.layout("ab cdefgh ab", width=40, split_words=False, breaking=breaking, **BLOCKS)
        assert [line.text for line in layout.lines] == ["ab ", "cdefgh ", "ab"]
        assert layout.overflow_at == 3

    def test_a_terminal_keeps_it_whole_too(self):
        assert bl.wrap("ab cdefgh ab", 4, cells=True, split_words=False) == ["ab", "cdefgh", "ab"]

    def test_a_soft_hyphen_still_divides_it(self):
        assert bl.wrap(f"abcde{SHY}fg", 40, split_words=False, **BLOCKS) == ["abcde-", "fg"]

    def test_it_stands_below_a_region(self):
        layout = bl.layout("ab abcdefghabcd", region="ellipse", width=100, height=100, split_words=False, **BLOCKS)
        assert layout.overflow_at == 3
        assert layout.lines[1].box.top >= 100

    def test_the_next_box_may_split_it(self):
        first = bl.layout("ab cdefgh", width=40, max_lines=1, overflow="flow", breaking="optimal", **BLOCKS)
        assert first.rest().lines[0].text == "cdef"
        assert first.rest(split_words=False).lines[0].text == "cdefgh"


class TestNowrap:
    @each_method
    @pytest.mark.parametrize(
        ("source", "lines"),
        [
            ("ab <nobr>cd ef</nobr>", ["ab", "cd ef"]),
            ("ab <nobr>cd <u>e</u>f</nobr>", ["ab", "cd ef"]),
            ("<nobr>a b </nobr><nobr>c d</nobr>", ["a b", "c d"]),
            ("ab <nobr><nobr>c </nobr><nobr>def</nobr></nobr>", ["ab", "c def"]),
            ("a <nobr>bc de fg</nobr>", ["a", "bc de", "fg"]),
            ("<nobr>abcdefghab a</nobr>", ["abcdef", "ghab a"]),
            ("<nobr>a\u2028b<br>c</nobr>", ["a", "b", "c"]),
            (f"ab <nobr>c{SHY}def</nobr>", ["ab", f"c{SHY}def"]),
        ],
    )
    def test_a_span_breaks_only_if_it_is_wider_than_the_line(self, source, lines, breaking):
        assert bl.wrap(bl.markup(source), 60, breaking=breaking, **BLOCKS) == lines

    def test_an_inner_span_may_allow_breaks_again(self):
        text = bl.Span(["a b", bl.Span(" c ", nowrap=False), "d e"], nowrap=True)
        assert bl.layout(text, **BLOCKS).min_width == 30

    def test_a_span_is_not_hyphenated(self):
        options = {"hyphenate": True, "language": "en"}
        width = bl.layout("a hyphenation").width - 5
        assert bl.wrap("a hyphenation", width, **options) != ["a", "hyphenation"]
        assert bl.wrap(["a ", bl.Span("hyphenation", nowrap=True)], width, **options) == ["a", "hyphenation"]

    def test_text_shrinks_to_keep_a_span_whole(self):
        layout = bl.layout("ab cd ef g", width=50, overflow="shrink", nowrap=True, **BLOCKS)
        assert (len(layout.lines), layout.size) == (1, BLOCKS["size"] / 2)

    def test_a_terminal_refuses_it(self):
        with pytest.raises(bl.InvalidValueError, match="nowrap"):
            bl.wrap("a b", 5, cells=True, nowrap=True)


class TestHangingIndent:
    @each_method
    def test_every_line_but_the_first_of_a_paragraph_is_indented(self, breaking):
        layout = bl.layout("ab cd efg abc\nab\u2028c", width=50, indent=-20, breaking=breaking, **BLOCKS)
        assert [line.x for line in layout.lines] == [0, 20, 20, 0, 20]

    def test_it_is_measured_from_the_right_in_right_to_left_text(self):
        layout = bl.layout(hebrew("AB CD EFG"), width=50, indent=-20, **BLOCKS)
        assert [line.x + line.width for line in layout.lines] == [50, 30]

    def test_the_next_box_continues_it(self):
        first = bl.layout("ab cd efg", width=50, indent=-20, max_lines=1, overflow="flow", **BLOCKS)
        assert first.rest().lines[0].x == 20

    @pytest.mark.parametrize("text", ["ab cd ef\tg", "a\tb cd ef"])
    def test_it_holds_for_a_field_that_wraps_in_its_column(self, text):
        tabs = [(70, "end")] if text.endswith("g") else [15]
        assert bl.layout(text, width=70, indent=-20, tabs=tabs, **BLOCKS).lines[1].x == 20

    def test_a_terminal_indents_with_spaces(self):
        assert bl.wrap("ab cd efg", 5, cells=True, indent=-2) == ["ab cd", "  efg"]
