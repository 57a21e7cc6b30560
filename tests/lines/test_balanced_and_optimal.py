"""The line breakers that choose the lines of a paragraph together."""

import math
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import ALEF, HOUSE, LAM, hebrew

HAN = "\u4e2d"
BLOCKS = {"font": factory.blocks("abcdefgh…" + HAN + hebrew("ABCDEFGHVZX")), "size": 10}


class TestBalancedAndOptimal:
    def test_balanced_lines_have_even_lengths_and_split_no_word(self):
        assert bl.wrap("aa bb cc dd", 80, **BLOCKS) == ["aa bb cc", "dd"]
        assert bl.wrap("aa bb cc dd", 80, breaking="balanced", **BLOCKS) == ["aa bb", "cc dd"]
        assert bl.wrap("abcdef a", 70, breaking="balanced", **BLOCKS) == ["abcdef", "a"]

    @given(
        st.lists(
            st.sampled_from(["a", "To", "wave", "AVA", HOUSE, "\u0641\u064a", LAM + ALEF, hebrew("AB")]),
            min_size=1,
            max_size=9,
        ),
        st.integers(70, 200),
    )
    def test_optimal_lines_cost_as_little_as_the_best_of_all_possible_breaks(self, amiri, words, width):
        def cost(lines):
            widths = [bl.layout(" ".join(line), font=amiri, direction="rtl").width for line in lines]
            return sum((width - line_width) ** 2 for line_width in widths[:-1]) if max(widths) <= width else math.inf

        def chosen():
            return [
                line.split()
                for line in bl.wrap(" ".join(words), width, font=amiri, direction="rtl", breaking="optimal")
            ]

        cuts = (cut for count in range(len(words)) for cut in combinations(range(1, len(words)), count))
        best = min(cost([words[start:end] for start, end in pairwise([0, *cut, len(words)])]) for cut in cuts)
        assert cost(chosen()) == pytest.approx(best, rel=0.02, abs=1)  # spaces take their neighbours' script

    def test_optimal_breaking_shortens_a_line_for_the_sake_of_later_ones(self):
        assert bl.wrap("aaa bb cc ddddd", 60, breaking="optimal", **BLOCKS) == ["aaa", "bb cc", "ddddd"]
