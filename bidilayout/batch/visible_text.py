"""What a picture shows, and where: its label and its boxes, as a line of metadata."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..block.block import Block
from ..block.bounds import EDGE_TOLERANCE, V_PHASES, BoxArray, PixelRect, ViewTransform
from ..block.boxes import BoxTable, box_tables
from ..block.drawing_steps import Drawing
from ..display.forms import ZWNJ
from ..display.ordering import display_run
from ..lines.line_boxes import LineBox
from ..shaping.drawn_text import ZERO_WIDTH_SPACE

_OUTWARD = np.array([1.0, 1.0, -1.0, -1.0])  # makes a floor of the ceiling of right and bottom
_BILEVEL_SLACK = 2  # pixels by which ink may move in black and white
_LINE_END = re.compile("\r\n|[\r\v\f\x1c-\x1e\x85\u2028\u2029]")
# What leaves no trace in a picture. Joiners and variation selectors do: they change their neighbours.
_UNSEEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u061c\u180e\u200b\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff]")
_Entry = dict[str, Any]


class Placed(NamedTuple):
    """A block in a picture."""

    block: Block
    drawing: Drawing
    view: ViewTransform
    shown: str  # its text, with digits as they are drawn
    frame: PixelRect  # of the picture
    window: PixelRect | None = None  # outside which it is cut off
    offset: int = 0  # the index of its text in that of the whole picture
    stretch: float = 1  # of y, after the view, in a picture whose pixels are not square


class Sight(NamedTuple):
    """What can be seen of a block."""

    block: Block
    shown: str  # index for index, with what is missing or cut off replaced
    lines: Sequence[LineBox]
    hides_end: bool  # its ellipsis is cut off
    entries: tuple[list[_Entry], list[_Entry], list[_Entry]]  # lines, words and graphemes

    def label(self) -> str:
        parts = []
        for line in self.lines:
            parts.append(self.shown[line.start : line.end])
            if not self.hides_end:
                parts += dict.fromkeys([run.item.inserted for run in line.runs])
        return _cleaned("".join(parts))

    def visual_label(self) -> str:
        """Each line from left to right, with brackets as they look."""
        return "\n".join(filter(None, map(self._visual_line, self.lines)))

    def _visual_line(self, line: LineBox) -> str:
        texts = ["" if self.hides_end else run.item.inserted for run in line.runs]
        texts = [own or self.shown[run.start : run.end] for own, run in zip(texts, line.runs)]
        return _cleaned("".join([_displayed(text, run.level) for text, run in zip(texts, line.runs)]))


def _displayed(text: str, level: int) -> str:
    """A non-joiner stays: it changes the picture, and Persian is misspelt without it."""
    return ZWNJ.join([display_run(part, level) for part in text.split(ZWNJ)][:: -1 if level & 1 else 1])


def _cleaned(text: str) -> str:
    return (text if text.isprintable() else _UNSEEN.sub("", _LINE_END.sub("\n", text))).strip()


def sights_of(all_placed: Sequence[Placed]) -> list[Sight]:
    tables = box_tables([placed.block for placed in all_placed], [placed.drawing for placed in all_placed])
    return list(map(_sight, all_placed, tables, _in_pixels(all_placed, tables)))


def _sight(placed: Placed, boxes: BoxTable, entries: list[_Entry]) -> Sight:
    block, shown, frame = placed.block, placed.shown, placed.frame
    for line, entry in zip(block.lines, entries[boxes.units["line"]]):
        middle = line.u + line.width / 2
        x, y = (
            placed.view.point(line.baseline, middle)
            if block.options.vertical
            else placed.view.point(middle, line.baseline)
        )
        entry["baseline"] = round(
            float(x - frame.left if block.options.vertical else y * placed.stretch - frame.top), 2
        )
    seen = _within(_mapped(boxes.advances, placed), placed.window) if placed.window else None
    if block.missing or seen is not None:
        characters = list(shown)
        for index in block.missing:
            characters[index] = "\ufffd"
        for (start, end, _, _), is_seen in zip(boxes.labels[boxes.units["grapheme"]], seen or ()):
            if not is_seen:
                characters[start:end] = ZERO_WIDTH_SPACE * (end - start)
        shown = "".join(characters)
    units = boxes.units["line"], boxes.units["word"], boxes.units["grapheme"]
    if seen is None:
        return Sight(block, shown, block.lines, False, (entries[units[0]], entries[units[1]], entries[units[2]]))
    # A line or a word is seen if any of its graphemes is.
    graphemes = [label for label, is_seen in zip(boxes.labels[units[2]], seen) if is_seen]
    starts, numbers = {start for start, _, _, _ in graphemes}, {line for _, _, _, line in graphemes}
    lines = [entry for number, entry in enumerate(entries[units[0]]) if number in numbers]
    words = [
        entry
        for (start, end, _, _), entry in zip(boxes.labels[units[1]], entries[units[1]])
        if not starts.isdisjoint(range(start, max(end, start + 1)))
    ]
    kept = (lines, words, [entry for entry, is_seen in zip(entries[units[2]], seen) if is_seen])
    hides_end = block.truncated_at is not None and block.truncated_at not in starts
    return Sight(block, shown, [block.lines[number] for number in sorted(numbers)], hides_end, kept)


def _within(advances: BoxArray, window: PixelRect) -> list[bool] | None:
    """Whether the middle of each lies in the window; None if all do."""
    middles = (advances[:, :2] + advances[:, 2:]) / 2
    inside = ((middles >= window[:2]) & (middles <= window[2:])).all(1)
    return None if inside.all() else [bool(own) for own in np.ravel(inside)]


def _mapped(boxes: BoxArray, placed: Placed) -> BoxArray:
    """Return the bounding box of each in the picture's pixels."""
    view = placed.view
    if view.rotation:
        (cos, sin), xs, ys = view.rotation, boxes[:, [0, 2, 0, 2]], boxes[:, [1, 1, 3, 3]]
        xs, ys = xs * cos - ys * sin, xs * sin + ys * cos
        boxes = np.stack([xs.min(1), ys.min(1), xs.max(1), ys.max(1)], 1)
    if view.scale != 1:
        boxes = boxes * view.scale
    if view.du or view.dv:
        boxes = boxes + (view.du, view.dv) * 2
    return boxes if placed.stretch == 1 else boxes * ((1, placed.stretch) * 2)


def _slack(view: ViewTransform) -> float:
    """Boxes are measured at scale 1. At another, glyphs are rounded to other fractions of a pixel."""
    if view.bilevel:
        return _BILEVEL_SLACK + 0.5 * bool(view.rotation)
    if view.scale == 1 and not (view.rotation or view.du % 1 or view.dv % 1):
        return -EDGE_TOLERANCE
    return (view.scale + 1) / (2 * V_PHASES) + 0.5 * bool(view.rotation)


def _in_pixels(all_placed: Sequence[Placed], tables: Sequence[BoxTable]) -> list[list[_Entry]]:
    """The entries of each table."""
    sizes = [len(table.labels) for table in tables]
    facts = [(*own.frame[:2] * 2, *own.frame.size * 2, _slack(own.view)) for own in all_placed]
    columns = np.array(facts, float)
    corners, limits, slacks = (part.repeat(sizes, 0) for part in (columns[:, :4], columns[:, 4:8], columns[:, 8:]))
    advances = np.concatenate([_mapped(table.advances, own) for own, table in zip(all_placed, tables)])
    advances = np.fmin(np.fmax(advances - corners, 0), limits).round(2)
    inks = np.concatenate([_mapped(table.inks, own) for own, table in zip(all_placed, tables)])
    inks = np.floor((inks - corners) * _OUTWARD - slacks) * _OUTWARD
    whole_inks = np.fmin(np.fmax(inks, 0), limits).astype(int).tolist()
    for blank in np.flatnonzero(np.isnan(inks[:, 0])).tolist():
        whole_inks[blank] = None
    boxes = zip(advances.tolist(), whole_inks)
    return [
        [
            {"text": text, "start": start + offset, "end": end + offset, "box": advance, "ink": ink}
            for (start, end, text, _), (advance, ink) in zip(table.labels, boxes)
        ]
        for offset, table in zip([own.offset for own in all_placed], tables)
    ]


def main_font(block: Block) -> str:
    """The name of the one that draws the most."""
    runs = block.table.runs
    font = runs[0].shaped.item.font if runs else block.content.base_style.fonts.first("Zyyy")
    for run in runs:
        if run.shaped.item.font is not font:
            shares: Counter[str] = Counter()
            for own in runs:
                shares[own.shaped.item.font.name] += own.end - own.first
            return shares.most_common(1)[0][0]
    return font.name
