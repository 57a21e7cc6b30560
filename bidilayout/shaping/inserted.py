"""Make the items for a hyphen, an ellipsis or a leader, which a line shows although the caller's text lacks them.

shaping/__init__.py explains the terms item, run and cluster.
"""

from dataclasses import replace
from itertools import pairwise

from ..bidi.levels import resolve_levels
from ..bidi.reorder import level_run_ends
from ..request.options import Options
from ..request.style import ShapingStyle
from ..segment import script_runs
from ..segment.scripts import COMMON_SCRIPT
from ..support.errors import InvalidValueError
from ..typefaces import Font
from ..ucd import BIDI_CLASS
from .drawn_text import replace_undrawable
from .runs import TextItem
from .vertical import split_by_rotation

_LEFT_TO_RIGHT_MARK = "\u200e"
_RIGHT_TO_LEFT_MARK = "\u200f"


def inserted_items(text: str, index: int, level: int, before: TextItem, options: Options) -> list[TextItem]:
    """Return the items that show `text` at `index` of the caller's text, in the style of the item `before`.

    Each item has an empty range, and holds its part of `text` in the field `inserted`. The text is ordered as a bidi
    isolate at `level`.
    """
    if not text:
        return []
    levels = resolve_levels(text, BIDI_CLASS.classify(text), level)
    if levels[0] != level:
        # Without an invisible mark at `level` between them, rule L2 would reverse this text and the run before it
        # as one piece.
        mark = _RIGHT_TO_LEFT_MARK if level & 1 else _LEFT_TO_RIGHT_MARK
        text = mark + text
        levels = bytes([level]) + levels
    text = replace_undrawable(text)

    # Until the last step, the ranges of these items are indices into `text`.
    items = []
    scripts = script_runs(text)
    boundaries = sorted({0, *level_run_ends(levels), *(script_end for script_end, _ in scripts)})
    for start, end in pairwise(boundaries):
        script = next(script for script_end, script in scripts if start < script_end)
        if script == COMMON_SCRIPT:
            script = before.script
        item_start = start
        for font_end, font in _font_runs(text[start:end], script, before):
            items.append(TextItem(item_start, start + font_end, levels[start], script, font, before.style))
            item_start = start + font_end
    if options.vertical:
        items = split_by_rotation(items, text, options)
    return [replace(item, start=index, end=index, inserted=text[item.start : item.end]) for item in items]


def on_baseline_of(item: TextItem, style: ShapingStyle) -> TextItem:
    """Return the item with the baseline shift of another style.

    An ellipsis after a footnote mark stands for the text that follows the mark, so it must not be raised with it.
    """
    shifted = item.style._replace(baseline_shift=style.baseline_shift, script_scale=style.script_scale)
    return replace(item, style=shifted)


def leader_item(tab: TextItem, style: ShapingStyle, options: Options) -> TextItem:
    """Return the item that shows a tab's leader once. Its font does not depend on the text around the tab."""
    text = replace_undrawable(tab.leader)
    _, script = script_runs(text)[0]
    font_runs, _ = style.fonts.split(text, script)
    fonts = [font for _, font in font_runs]
    if len(fonts) > 1:
        fonts = [font for font in fonts if all(map(font.face.can_show, text))]
    if not fonts:
        raise InvalidValueError(
            f"no single font has all characters of the leader {tab.leader!r} in tabs",
            code="leader-needs-one-font",
            key="tabs",
        )
    item = TextItem(0, len(text), tab.level, script, fonts[0], style)
    if options.vertical:
        item = split_by_rotation([item], text, options)[0]
    return replace(item, start=tab.start, end=tab.start, inserted=text, leader=tab.leader)


def _font_runs(text: str, script: str, before: TextItem) -> list[tuple[int, Font]]:
    """Return the end and the font of each run of an inserted text. The font of `before` is kept if it can be."""
    chain = before.style.fonts
    if script == before.script and chain.can_continue_in(before.font, text):
        return [(len(text), before.font)]
    font_runs, _ = chain.split(text, script)
    return font_runs
