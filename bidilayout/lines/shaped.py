"""A shaped paragraph in one box: the object from which the line breakers cut their lines.

The `__init__.py` of this package defines boxes, runs, clusters, levels, ink, and the coordinates u and v.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence

from ..bidi.reorder import cached_visual_order, order_runs, visual_order
from ..request.options import Options
from ..shaping.inserted import inserted_items, on_baseline_of
from ..shaping.runs import GlyphRun
from ..support.lazy import lazy
from ..typefaces.glyph_shapes import Bounds
from .opportunities import Opportunities
from .paragraph_glyphs import ParagraphGlyphs
from .tabs import TabStops, width_before_stop

# The letters at the ends of a line may get other glyphs, as when a break divides a ligature. So a line may be up to
# this many em narrower than its text was within the paragraph.
RESHAPING_ALLOWANCE = 0.5
_DEFAULT_SPACE_WIDTH = 0.25  # in em, for a font that has no space
_MAX_RUNS_OF_CACHED_ORDER = 11  # The levels of more runs seldom recur, so they would only fill the cache.

# A function that returns the bounding box of a line's ink in u and v, from the line's left edge and baseline.
InkMeasurer = Callable[["ShapedParagraph", list[GlyphRun]], Bounds | None]


class ShapedParagraph:
    """A view of a paragraph's glyphs under the options of one box.

    The glyphs are shared by all boxes. A view adds what depends on the box, such as the indent, the tab stops and
    hyphenation. It is cheap to make, so each box and each font size gets a new one.
    """

    def __init__(
        self,
        glyphs: ParagraphGlyphs,
        options: Options,
        measure_ink: InkMeasurer | None = None,
        space_before: float = 0.0,
    ) -> None:
        self.glyphs = glyphs
        self.options = options
        self.measure_ink = measure_ink  # None unless lines are measured by their ink (fit="ink")
        self.space_before = space_before  # the gap between this paragraph and the one before it
        self.start = glyphs.start
        self.end = glyphs.end
        self.text = glyphs.text
        self.from_right = glyphs.level & 1 == 1 and options.reorders  # whether lines start at their right edge

    def resized(self, size: float) -> "ShapedParagraph":
        """Return the paragraph in the same box at another base font size."""
        return ShapedParagraph(self.glyphs.resized(size), self.options, self.measure_ink, self.space_before)

    @lazy
    def opportunities(self) -> Opportunities:
        """The places where a line may end."""
        return self.glyphs.opportunities(hyphenate=self.options.hyphenate)

    @lazy
    def tab_stops(self) -> TabStops:
        """The tab stops. The default ones are a number of spaces apart, so they depend on the font size."""
        font = self.glyphs.shaper.content.base_style.fonts.first("Latn")  # the first font for the Latin script
        space_glyph = font.glyph_id(" ")
        # HarfBuzz gives the advance in font units, of which `upem` make one em.
        space_em = font.hb.get_glyph_h_advance(space_glyph) / font.face.upem if space_glyph else _DEFAULT_SPACE_WIDTH
        size = self.glyphs.size * font.scale
        return TabStops(self.options.tabs, interval=self.options.tab_size * space_em * size, min_gap=space_em * size)

    def indent_at(self, start: int) -> float:
        """Return the indent of a line that begins at `start`. A negative `indent` applies to all but the first."""
        indent = self.options.indent if start == self.start else -self.options.indent
        return indent if indent > 0 else 0.0

    def estimate_reach(self, start: int, length: float, indent: float | None = None) -> int:
        """Estimate, without shaping, how far a line from `start` can get. The line cannot end after the result.

        The result is the last index of the first cluster that passes `length` by more than reshaping could save, or
        else the end of the paragraph.

        Two kinds of distance are used. An *offset* is measured in the unbroken paragraph, where tabs have no width.
        `length` and `used` are measured in the line. `run.edges` holds the distance to each glyph in font units, and
        `run.clusters` holds the text index of each glyph. This runs for every line, so it is one function.
        """
        glyphs = self.glyphs
        run_offsets = glyphs.run_offsets
        runs = glyphs.runs
        run_number = bisect_right(glyphs.run_starts, start) - 1
        run = runs[run_number]
        length += RESHAPING_ALLOWANCE * run.size + abs(run.item.style.letter_spacing)

        # The text at the offset `known_offset` stands at the distance `used` in the line. Each tab moves both on.
        known_offset = run_offsets[run_number] + run.edges[bisect_left(run.clusters, start)] * run.scale
        used = self.indent_at(start) if indent is None else indent
        if tab_indices := glyphs.tab_indices:
            last_stop = used  # No tab can start before the stop of the tab before it.
            for tab_number in range(bisect_left(tab_indices, start), len(tab_indices)):
                tab_offset = glyphs.advance_to(tab_indices[tab_number])
                tab_start = used + tab_offset - known_offset
                if tab_start > length:
                    break
                used, last_stop = self.tab_stops.earliest_ends(max(tab_start, last_stop))
                known_offset = tab_offset
                if used > length:
                    return tab_indices[tab_number]

        # Find the run, and then the glyph, in which the line is full. Each is the last one that starts at or before
        # that place, which is `bisect_right` minus 1. The limits of the search keep the result from going backward,
        # and keep the glyph inside its run.
        end_offset = known_offset + length - used
        run_number = bisect_right(run_offsets, end_offset, run_number + 1) - 1
        if run_number == len(runs):
            return self.end
        run = runs[run_number]
        clusters = run.clusters
        end_in_run = (end_offset - run_offsets[run_number]) / run.scale  # in font units
        last_glyph = bisect_right(run.edges, end_in_run, 1, len(clusters)) - 1

        # The cluster of that glyph ends just before the next cluster starts, or else at the end of the run.
        glyph_of_next_cluster = bisect_right(clusters, clusters[last_glyph], last_glyph) if clusters else 0
        index = clusters[glyph_of_next_cluster] - 1 if glyph_of_next_cluster < len(clusters) else run.end - 1
        return index if index > start else start

    def cut_runs(self, start: int, end: int, indent: float = 0) -> list[GlyphRun]:
        """Return the runs of a range as a line shows them, in logical order and with the widths of their tabs."""
        glyphs = self.glyphs
        if start == self.start and end == self.end:
            runs = glyphs.runs.copy()
        elif start < end:
            first = bisect_right(glyphs.run_starts, start) - 1
            last = bisect_left(glyphs.run_starts, end) - 1
            runs = glyphs.runs[first : last + 1]
            if runs[0].start < start:
                runs[0] = glyphs.part_of_run(first, start, end if first == last else runs[0].end)
            if runs[-1].end > end:
                runs[-1] = glyphs.part_of_run(last, runs[-1].start, end)
        else:
            runs = []
        return self._with_tab_widths(runs, indent) if glyphs.tab_indices else runs

    def hanging_runs(self, start: int, end: int, used: float) -> list[GlyphRun]:
        """Return the runs of a line's trailing white space, which has the level of the paragraph (rule L1).

        `used` is the length of the line before the white space.
        """
        if start == end:
            return []
        glyphs = self.glyphs
        first = bisect_right(glyphs.run_starts, start) - 1
        after_last = bisect_left(glyphs.run_starts, end)
        runs = [
            run.slice(start if start > run.start else run.start, end if end < run.end else run.end, glyphs.level)
            for run in glyphs.runs[first:after_last]
        ]
        return self._with_tab_widths(runs, used) if glyphs.tab_indices else runs

    def _with_tab_widths(self, runs: list[GlyphRun], used: float) -> list[GlyphRun]:
        return self.tab_stops.set_tab_widths(runs, used, self.width_before_stop)

    def width_before_stop(self, runs: list[GlyphRun], alignment: str) -> float:
        """Return how much of a tabbed field, whose runs are in logical order, lies before its tab stop."""
        drawn_text = self.glyphs.shaper.text
        return width_before_stop(self.in_visual_order(runs), alignment, drawn_text, from_right=self.from_right)

    def shape_inserted(self, text: str, index: int, level: int, cluster: int) -> list[GlyphRun]:
        """Shape a hyphen or an ellipsis that is inserted at `index`, in the style of the character before it."""
        glyphs = self.glyphs
        item_before = glyphs.run_at(max(index - 1, self.start)).item
        if item_before.style.baseline_shift:
            item_before = on_baseline_of(item_before, glyphs.shaper.content.styles.at(index))
        return [
            glyphs.shaper.shape_inserted(item, glyphs.scaled_size(item, glyphs.size), cluster)
            for item in inserted_items(text, index, level, item_before, self.options)
        ]

    def in_visual_order(self, runs: list[GlyphRun]) -> list[GlyphRun]:
        """Return the runs of a line from left to right (rule L2).

        `options.reorders` is false only for vertical text with rotation="levels", whose runs stay in logical order.
        """
        if len(runs) < 2 or not self.options.reorders:
            return runs
        levels = [run.level for run in runs]
        order: Sequence[int]
        if self.glyphs.gaps:  # A tailoring acts as if controls stood at these places, and they affect the order.
            # An inserted run, such as a hyphen, has no index in the text.
            starts = [run.start if run.end > run.start else -1 for run in runs]
            order = order_runs(starts, levels, self.glyphs.gaps)
        elif len(levels) <= _MAX_RUNS_OF_CACHED_ORDER:
            order = cached_visual_order(*levels)
        else:
            order = visual_order(levels)
        return [runs[position] for position in order]
