"""The glyphs of one paragraph. They are shaped once, and the lines of any box are cut from them."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, Final

from ..bidi import Paragraph
from ..segment.blanks import BLANKS, LINE_SEPARATORS
from ..shaping.harfbuzz import UNSAFE_TO_BREAK, flags_at
from ..shaping.runs import GlyphRun, TextItem
from ..shaping.shaper import Shaper
from ..support.lazy import lazy
from .opportunities import Opportunities

_MAX_CACHED_PARTS = 256
_LINE_SEPARATOR = re.compile(f"[{LINE_SEPARATORS}]")


@dataclass(eq=False, repr=False)
class ParagraphGlyphs:
    """The glyphs of a paragraph at one font size. They depend on no box, and never change.

    A *row* is the text between two forced line breaks. A paragraph has several if it holds line separators.
    """

    start: Final[int]
    end: Final[int]
    level: Final[int]  # 0 in a left-to-right paragraph, and 1 in a right-to-left one
    text: Final[str]  # the whole text, not only this paragraph
    shaper: Final[Shaper]
    size: Final[float]  # the font size of the text outside all spans
    runs: Final[list[GlyphRun]]  # in logical order
    run_starts: Final[list[int]]
    glyph_infos: Final[list[list[Any]]]  # for each run, HarfBuzz's records of its glyphs
    # A bidi tailoring acts as if the text had more controls. This maps the index after each of them to its level.
    gaps: Final[Mapping[int, int] | None]
    tab_indices: Final[list[int]]
    row_ends: Final[list[int]]
    # These two caches hold for every font size, so `resized` shares them with its result.
    _is_safe_to_cut_at: Final[dict[int, bool]]
    _opportunities: Final[dict[bool, Opportunities]]  # without and with hyphenation
    # This cache holds for one size only. It is no argument of the constructor, so every object starts its own.
    _parts: dict[tuple[int, int], GlyphRun] = field(init=False, default_factory=dict)

    def resized(self, size: float) -> "ParagraphGlyphs":
        """Return the same glyphs at another base font size. The sizes of spans change in proportion."""
        runs = [run.copy_with(size=self.scaled_size(run.item, size)) for run in self.runs]
        return replace(self, size=size, runs=runs)

    def scaled_size(self, item: TextItem, base_size: float) -> float:
        """Return the font size that an item has when the text outside all spans has `base_size`."""
        requested_size = self.shaper.content.base_style.size
        return item.size if base_size == requested_size else item.size / requested_size * base_size

    def opportunities(self, *, hyphenate: bool) -> Opportunities:
        """Return the places where lines of this paragraph may end."""
        if hyphenate not in self._opportunities:
            content = self.shaper.content
            self._opportunities[hyphenate] = Opportunities(content, self.start, self.end, hyphenate=hyphenate)
        return self._opportunities[hyphenate]

    @lazy
    def run_offsets(self) -> list[float]:
        """The distance from the start of the paragraph to the start of each run, and to the end of the last."""
        return [0.0, *accumulate([run.width for run in self.runs])]

    def row_start(self, index: int) -> int:
        """Return the start of the row that holds `index`."""
        rows_before = bisect_right(self.row_ends, index)
        return self.row_ends[rows_before - 1] if rows_before else self.start

    def row_end(self, index: int) -> int:
        """Return the end of the row that holds `index`, which is the next place where a line must end."""
        return self.row_ends[bisect_right(self.row_ends, index, hi=len(self.row_ends) - 1)]

    def tabs_of_row(self, index: int) -> list[int]:
        """Return the indices of the tabs in the row that holds `index`."""
        first_tab = bisect_left(self.tab_indices, self.row_start(index))
        end_tab = bisect_left(self.tab_indices, self.row_end(index))
        return self.tab_indices[first_tab:end_tab]

    def run_at(self, index: int) -> GlyphRun:
        """Return the run that holds the character at `index`."""
        return self.runs[bisect_right(self.run_starts, index) - 1]

    def visible_end(self, start: int, end: int) -> int:
        """Return the index at which the trailing white space of the range begins."""
        return start + len(self.text[start:end].rstrip(BLANKS))

    def advance_to(self, index: int) -> float:
        """Return the distance from the start of the paragraph to `index`, as first shaped and with no width of tabs."""
        run_number = bisect_right(self.run_starts, index) - 1
        run = self.runs[run_number]
        return self.run_offsets[run_number] + run.edges[bisect_left(run.clusters, index)] * run.scale

    def part_of_run(self, run_number: int, start: int, end: int) -> GlyphRun:
        """Return the glyphs of a range within one run. They are cached, because similar boxes share most lines."""
        part = self._parts.get((start, end))
        if part is None:
            if len(self._parts) >= _MAX_CACHED_PARTS:
                self._parts.clear()
            part = self._parts[start, end] = self._cut_run(run_number, start, end)
        return part

    def _cut_run(self, run_number: int, start: int, end: int) -> GlyphRun:
        """Slice a run, or shape the range again if HarfBuzz says that a cut there would change the glyphs."""
        run = self.runs[run_number]
        for index in (start, end):
            if run.start < index < run.end:
                # The flags are slow to read, and the drafts of a line, at every size, try the same places.
                is_safe = self._is_safe_to_cut_at.get(index)
                if is_safe is None:
                    flags = flags_at(self.glyph_infos[run_number], run.clusters, index)
                    is_safe = self._is_safe_to_cut_at[index] = flags is not None and not flags & UNSAFE_TO_BREAK
                if not is_safe:
                    reshaped, _ = self.shaper.shape(run.item, start, end, run.size)
                    return reshaped
        return run.slice(start, end, run.level)


def shape_paragraph(paragraph: Paragraph, items: list[TextItem], shaper: Shaper) -> ParagraphGlyphs:
    """Shape the items of a paragraph at the font sizes that were asked for."""
    start = paragraph.start
    runs = []
    run_starts = []
    glyph_infos = []
    for item in items:
        size = item.style.size * item.style.script_scale * item.font.scale  # this is `item.size`, without a call
        run, infos = shaper.shape(item, item.start, item.end, size)
        runs.append(run)
        run_starts.append(item.start)
        glyph_infos.append(infos)
    row_ends = []
    if _LINE_SEPARATOR.search(paragraph.text):
        row_ends = [start + match.end() for match in _LINE_SEPARATOR.finditer(paragraph.text[:-1])]
    row_ends.append(paragraph.end)
    return ParagraphGlyphs(
        start=start,
        end=paragraph.end,
        level=paragraph.level,
        text=shaper.content.text,
        shaper=shaper,
        size=shaper.content.base_style.size,
        runs=runs,
        run_starts=run_starts,
        glyph_infos=glyph_infos,
        gaps={start + index: level for index, level in paragraph.gaps.items()} if paragraph.gaps else None,
        tab_indices=[item.start for item in items if item.is_tab] if "\t" in paragraph.text else [],
        row_ends=row_ends,
        _is_safe_to_cut_at={},
        _opportunities={},
    )
