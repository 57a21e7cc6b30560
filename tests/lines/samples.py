"""Texts, strategies and helpers that the tests of lines and blocks share."""

from hypothesis import strategies as st

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import PIECES, hebrew, mixed_text

# These options give a font in which each character is a filled rectangle, 10 pixels wide.
BLOCKS = {"font": factory.blocks("abcdefgh12-…" + hebrew("ABCDEFGH")), "size": 10}
# These give such a font with fewer letters, but with the digits and separators of numbers.
DIGIT_BLOCKS = {"font": factory.blocks("ab0123456789.,\u0661\u0662\u0665\u066b\u066c" + hebrew("A")), "size": 10}
PROSE = hebrew("ABC DEFG (hyphenation of words) HIJK LM 12.5 NOP QRSTU, typography VW XYZ. ") * 4
ARABIC = "تعرض هذه الفقاعة جملة قصيرة بأكبر حجم يناسبها من غير أن تقطع كلمة"
long_text = st.lists(st.sampled_from([*PIECES, "hyphenation ", "typography "]), max_size=60).map("".join)
# Some texts start with a larger span, which makes some lines higher than the others.
texts = st.one_of(long_text, st.tuples(mixed_text, long_text).map(lambda pair: [bl.Span(pair[0], size=31), pair[1]]))
styles = st.fixed_dictionaries(
    {"fallback": st.just("bundled"), "language": st.just("en")},
    optional={
        "direction": st.sampled_from(["rtl", "ltr"]),
        "tailoring": st.sampled_from([bl.Tailoring(numbers=True), bl.Tailoring(brackets="office")]),
        "writing_mode": st.just("vertical"),
        "letter_spacing": st.just(1.5),
    },
)
BREAKING_OPTIONS = {
    "breaking": st.sampled_from(["greedy", "balanced", "optimal"]),
    "hyphenate": st.booleans(),
    "indent": st.sampled_from([0, 20, -20]),
    "split_words": st.booleans(),
    "align": st.sampled_from(["start", "center", "justify"]),
    "kashida": st.booleans(),
    "paragraph_spacing": st.sampled_from([0, 9]),
    "tabs": st.sampled_from([None, [60, (150, "decimal", ".")]]),
}
boxes = st.fixed_dictionaries(
    {"width": st.integers(30, 300), "height": st.integers(30, 300)},
    optional=BREAKING_OPTIONS
    | {
        "overflow": st.sampled_from(["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"]),
        "min_size": st.just(12),
        "region": st.sampled_from([None, "ellipse"]),
        "valign": st.sampled_from(["top", "middle", "bottom"]),
        "fit": st.sampled_from(["advance", "ink"]),
    },
)


def chain_of_boxes(layout, **changes):
    """Yield a layout, and then each layout that continues its text."""
    while layout:
        yield layout
        layout = layout.rest(**changes)


def record_calls(monkeypatch, owner, name):
    """Wrap a function of a module or class, and return a list that gets the positional arguments of each call."""
    calls = []
    real_function = getattr(owner, name)

    def recording(*args, **kwargs):
        calls.append(args)
        return real_function(*args, **kwargs)

    monkeypatch.setattr(owner, name, recording)
    return calls
