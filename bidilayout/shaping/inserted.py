"""Items for what a line shows but the text does not hold: a hyphen or an ellipsis."""

from dataclasses import replace
from itertools import pairwise

from ..bidi.levels import resolve_levels
from ..bidi.reorder import level_run_ends
from ..request.options import Options
from ..segment import script_runs
from ..segment.scripts import COMMON_SCRIPT
from ..ucd import BIDI_CLASS
from .drawn_text import replace_undrawable
from .runs import TextItem
from .vertical import turn_items

_MARKS = "\u200e\u200f"


def inserted_items(text: str, index: int, level: int, before: TextItem, options: Options) -> list[TextItem]:
    """Empty items at `index`, in the style of `before`. Their text is ordered as an isolate at `level`."""
    if not text:
        return []
    levels = resolve_levels(text, BIDI_CLASS.classify(text), level)
    if levels[0] != level:  # L2 would reverse it as one with the run before it
        text, levels = _MARKS[level & 1] + text, bytes([level]) + levels
    text = replace_undrawable(text)
    scripts = script_runs(text)
    items = []
    for start, end in pairwise(sorted({0, *level_run_ends(levels), *(end for end, _ in scripts)})):
        script = next(script for script_end, script in scripts if start < script_end)
        script = before.script if script == COMMON_SCRIPT else script
        fonts = [(end - start, before.font)]
        if script != before.script or not before.style.fonts.may_continue(before.font, text[start:end]):
            fonts, _ = before.style.fonts.split(text[start:end], script)
        for (first, _), (last, font) in pairwise([(0, before.font), *fonts]):
            items.append(TextItem(start + first, start + last, levels[start], script, font, before.style))
    if options.vertical:
        items = turn_items(items, text, options)
    return [replace(item, start=index, end=index, inserted=text[item.start : item.end]) for item in items]
