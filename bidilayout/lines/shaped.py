"""A paragraph shaped once, from which lines of any length are cut."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

from ..bidi import Paragraph
from ..bidi.reorder import cached_visual_order, order_runs, visual_order
from ..request.options import Options
from ..request.style import ShapingStyle
from ..segment.blanks import BLANKS, LINE_SEPARATORS
from ..shaping.harfbuzz import UNSAFE_TO_BREAK, flags_at
from ..shaping.inserted import inserted_items
from ..shaping.runs import GlyphRun, TextItem
from ..shaping.shaper import Shaper
from ..support.lazy import lazy
from ..typefaces.glyph_shapes import Bounds
from .opportunities import Opportunities
from .tabs import Tabs, before_stop

# In em: by how much a line may be narrower than it was within the paragraph, once its ends are shaped again.
RESHAPING_ALLOWANCE = 0.5
_MOST_PARTS = 256
_LINE_SEPARATOR = re.compile(f"[{LINE_SEPARATORS}]")
# The least u and v of the ink of a line's runs, and the greatest, from its left edge and baseline.
InkOf = Callable[["ShapedParagraph", list[GlyphRun]], Bounds | None]


class ShapedParagraph:
    """Indices are into the whole text."""

    ink_of: InkOf | None = None  # with fit="ink"
    space_before = 0.0

    def __init__(self, paragraph: Paragraph, items: list[TextItem], shaper: Shaper, options: Options) -> None:
        self.start, self.end, self.level = paragraph.start, paragraph.end, paragraph.level
        self.text = shaper.content.text
        self.shaper = shaper
        self.options = options
        self.from_right = paragraph.level & 1 == 1 and options.reorders
        self.size = shaper.content.base_style.size
        self._gaps = paragraph.gaps and {self.start + index: level for index, level in paragraph.gaps.items()}
        self._tabs = [item.start for item in items if item.is_tab] if "\t" in paragraph.text else []
        self._row_ends = [self.end]
        if _LINE_SEPARATOR.search(paragraph.text):
            self._row_ends[:0] = [self.start + found.end() for found in _LINE_SEPARATOR.finditer(paragraph.text[:-1])]
        self._starts = [item.start for item in items]
        self._is_safe: dict[int, bool] = {}  # to cut at, of the places tried so far
        self._parts: dict[tuple[int, int], GlyphRun] = {}
        self.runs: list[GlyphRun] = []
        self._infos: list[list[Any]] = []
        for item in items:
            run, infos = shaper.shape(item, item.start, item.end, item.style.size)
            self.runs.append(run)
            self._infos.append(infos)

    @lazy
    def opportunities(self) -> Opportunities:
        return Opportunities(self.shaper.content, self.start, self.end, self.options.hyphenate)

    @lazy
    def _origins(self) -> list[float]:
        return [0.0, *accumulate([run.width for run in self.runs])]

    def in_box(self, options: Options, ink_of: InkOf | None, is_first: bool) -> "ShapedParagraph":
        """The same glyphs under options that differ in the box alone."""
        space_before = 0.0 if is_first else options.paragraph_spacing
        if options is self.options and not (ink_of or space_before):
            return self
        other = self._copy()
        other.options, other.ink_of, other.space_before = options, ink_of, space_before
        vars(other)["_origins"] = self._origins
        if options.hyphenate != self.options.hyphenate:
            del vars(other)["opportunities"]
        return other

    def resized(self, size: float) -> "ShapedParagraph":
        """The same glyphs with the base size changed, and all other sizes in proportion."""
        other = self._copy()
        vars(other).update(size=size, _parts={})
        other.runs = [run.copy_with(size=other.size_of(run.item.style)) for run in self.runs]
        vars(other).pop("_origins", None)
        return other

    def _copy(self) -> "ShapedParagraph":
        other = object.__new__(ShapedParagraph)
        vars(other).update(vars(self), opportunities=self.opportunities)
        vars(other).pop("stops", None)
        return other

    def forced_end(self, start: int) -> int:
        """The first place after `start` where a line must end. The text between two such places is a row."""
        return self._row_ends[bisect_right(self._row_ends, start, hi=len(self._row_ends) - 1)]

    def row_start(self, index: int) -> int:
        before = bisect_right(self._row_ends, index)
        return self._row_ends[before - 1] if before else self.start

    def tabs_of_row(self, index: int) -> list[int]:
        first, end = self.row_start(index), self.forced_end(index)
        return self._tabs[bisect_left(self._tabs, first) : bisect_left(self._tabs, end)]

    def indent_at(self, start: int) -> float:
        return self.options.indent if start == self.start else 0.0

    def size_of(self, setting: ShapingStyle) -> float:
        base = self.shaper.content.base_style.size
        return setting.size if self.size == base else setting.size / base * self.size

    def run_at(self, index: int) -> GlyphRun:
        return self.runs[bisect_right(self._starts, index) - 1]

    def visible_end(self, start: int, end: int) -> int:
        """Where the white space that hangs at the end of a line begins."""
        return start + len(self.text[start:end].rstrip(BLANKS))

    def position(self, index: int) -> float:
        """The advance from the paragraph's start, as first shaped, and without tabs."""
        number = bisect_right(self._starts, index) - 1
        run = self.runs[number]
        return self._origins[number] + run.edges[bisect_left(run.clusters, index)] * run.scale

    def reach(self, start: int, length: float, indent: float | None = None) -> int:
        """About how far a line from `start` gets: the last index of the cluster that passes `length`."""
        origins, runs = self._origins, self.runs
        number = bisect_right(self._starts, start) - 1
        run = runs[number]
        origin = origins[number] + run.edges[bisect_left(run.clusters, start)] * run.scale
        length += RESHAPING_ALLOWANCE * run.size + abs(run.item.style.letter_spacing)
        used = passed = self.indent_at(start) if indent is None else indent
        for tab in range(bisect_left(self._tabs, start), len(self._tabs)) if self._tabs else ():
            place = self.position(self._tabs[tab])
            if used + place - origin > length:
                break
            (used, passed), origin = self.stops.least_ends(max(used + place - origin, passed)), place
            if used > length:
                return self._tabs[tab]
        target = origin + length - used
        number = bisect_right(origins, target, number + 1) - 1
        if number == len(runs):
            return self.end
        run = runs[number]
        clusters = run.clusters
        passing = bisect_right(run.edges, (target - origins[number]) / run.scale, 1, len(clusters)) - 1
        following = bisect_right(clusters, clusters[passing], passing) if clusters else 0
        index = clusters[following] - 1 if following < len(clusters) else run.end - 1
        return index if index > start else start

    def cut(self, start: int, end: int, indent: float = 0) -> list[GlyphRun]:
        """The runs of a range as a line shows them: shaped again where a cut would change glyphs."""
        if start == self.start and end == self.end:
            runs = self.runs.copy()
        elif start < end:
            first, last = bisect_right(self._starts, start) - 1, bisect_left(self._starts, end) - 1
            runs = self.runs[first : last + 1]
            if runs[0].start < start:
                runs[0] = self._part(first, start, end if first == last else runs[0].end)
            if runs[-1].end > end:
                runs[-1] = self._part(last, runs[-1].start, end)
        else:
            runs = []
        return self._with_tab_widths(runs, indent) if self._tabs else runs

    def _part(self, number: int, start: int, end: int) -> GlyphRun:
        """Nearby widths share most of their lines."""
        if (part := self._parts.get((start, end))) is None:
            if len(self._parts) >= _MOST_PARTS:
                self._parts.clear()
            part = self._parts[start, end] = self._new_part(number, start, end)
        return part

    def _new_part(self, number: int, start: int, end: int) -> GlyphRun:
        run = self.runs[number]
        for index in (start, end):
            if run.start < index < run.end:
                if (is_safe := self._is_safe.get(index)) is None:
                    flags = flags_at(self._infos[number], run.clusters, index)
                    is_safe = self._is_safe[index] = flags is not None and not flags & UNSAFE_TO_BREAK
                if not is_safe:
                    return self.shaper.shape(run.item, start, end, run.size)[0]
        return run.slice(start, end, run.level)

    def hanging(self, start: int, end: int, used: float) -> list[GlyphRun]:
        """The runs of a line's trailing white space, at the paragraph's level (L1)."""
        if start == end:
            return []
        runs = [
            run.slice(start if start > run.start else run.start, end if end < run.end else run.end, self.level)
            for run in self.runs[bisect_right(self._starts, start) - 1 : bisect_left(self._starts, end)]
        ]
        return self._with_tab_widths(runs, used) if self._tabs else runs

    @lazy
    def stops(self) -> Tabs:
        font = self.shaper.content.base_style.fonts.first("Latn")
        glyph = font.glyph_id(" ")
        em = font.hb.get_glyph_h_advance(glyph) / font.face.upem if glyph else 0.25
        return Tabs(self.options.tabs, self.options.tab_size * em * self.size, em * self.size)

    def _with_tab_widths(self, runs: list[GlyphRun], used: float) -> list[GlyphRun]:
        return self.stops.sized(runs, used, self.shaper.text, self.visual, self.from_right)

    def before_stop(self, runs: list[GlyphRun], alignment: str) -> float:
        """How much of a field lies between the start edge and its stop."""
        return before_stop(self.visual(runs), alignment, self.shaper.text, self.from_right)

    def inserted(self, text: str, index: int, level: int, cluster: int) -> list[GlyphRun]:
        """The runs of a hyphen or an ellipsis at `index`, in the style of the character before."""
        before = self.run_at(max(index - 1, self.start)).item
        items = inserted_items(text, index, level, before, self.options)
        return [self.shaper.shape_inserted(item, self.size_of(item.style), cluster) for item in items]

    def visual(self, runs: list[GlyphRun]) -> list[GlyphRun]:
        """L2."""
        if len(runs) < 2 or not self.options.reorders:
            return runs
        levels = [run.level for run in runs]
        order: Sequence[int]
        if self._gaps:
            order = order_runs([run.start if run.end > run.start else -1 for run in runs], levels, self._gaps)
        else:
            order = cached_visual_order(*levels) if len(levels) < 12 else visual_order(levels)
        return [runs[position] for position in order]
