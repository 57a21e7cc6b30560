"""A paragraph shaped once, from which lines of any length are cut."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from copy import copy
from itertools import accumulate

from ..bidi import Paragraph
from ..bidi.reorder import order_runs
from ..options import Options
from ..segment.blanks import BLANKS
from ..shaping.harfbuzz import UNSAFE_TO_BREAK
from ..shaping.runs import GlyphRun, Item, Turn
from ..shaping.shaper import Shaper
from ..shaping.vertical import turn_items
from ..style import Setting
from .opportunities import Opportunities

EPSILON = 1e-6  # pixels; sums of the same advances differ by less


class ShapedParagraph:
    """Indices are into the whole text."""

    def __init__(self, paragraph: Paragraph, items: list[Item], shaper: Shaper, options: Options) -> None:
        self.start, self.end, self.level = paragraph.start, paragraph.end, paragraph.level
        self.text = shaper.content.text
        self.shaper = shaper
        self.options = options
        self.size = shaper.content.base.size
        self.opportunities = Opportunities(shaper.content, self.start, self.end, options.hyphenate)
        self._gaps = {self.start + index: level for index, level in paragraph._gaps.items()}
        self._starts = [item.start for item in items]
        self._tabs = [item.start for item in items if item.is_tab]
        self._set_runs([shaper.shape(item, item.start, item.end, item.setting.size) for item in items])

    def _set_runs(self, runs: list[GlyphRun]) -> None:
        self.runs = runs
        self._origins = [0.0, *accumulate([run.width for run in runs])]

    def resized(self, size: float) -> "ShapedParagraph":
        """The same glyphs with the base size changed, and all other sizes in proportion."""
        resized = copy(self)
        resized.size = size
        resized._set_runs([run.replace(size=resized.size_of(run.item.setting)) for run in self.runs])
        return resized

    def size_of(self, setting: Setting) -> float:
        base = self.shaper.content.base.size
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

    def reach(self, start: int, used: float, length: float) -> int:
        """About how far a line gets: the first index that passes `length`, when `used` is taken."""
        origin = self.position(start)
        for number in range(bisect_left(self._tabs, start), len(self._tabs)):
            tab = self.position(self._tabs[number])
            if used + tab - origin > length:
                break
            used, origin = self._tab_stop(used + tab - origin), tab
            if used > length:
                return self._tabs[number]
        target = origin + length - used
        number = max(bisect_right(self._origins, target) - 1, 0)
        if number == len(self.runs):
            return self.end
        run = self.runs[number]
        passing = bisect_right(run.edges, (target - self._origins[number]) / run.scale, 1, len(run.ids)) - 1
        following = bisect_right(run.clusters, run.clusters[passing]) if run.ids else 0
        return max(run.clusters[following] - 1 if following < len(run.ids) else run.end - 1, start)

    def cut(self, start: int, end: int, indent: float = 0) -> list[GlyphRun]:
        """The runs of a range as a line shows them: shaped again where a cut would change glyphs."""
        runs = []
        for run in self._runs_in(start, end):
            first, last = max(start, run.start), min(end, run.end)
            if first > run.start or last < run.end:
                if _safe_to_cut(run, first) and _safe_to_cut(run, last):
                    run = run.slice(first, last, run.level)
                else:
                    run = self.shaper.shape(run.item, first, last, run.size)
            runs.append(run)
        return self._with_tab_widths(runs, indent) if self._tabs else runs

    def hanging(self, start: int, end: int, used: float) -> list[GlyphRun]:
        """The runs of a line's trailing white space, at the paragraph's level (L1)."""
        runs = [run.slice(max(start, run.start), min(end, run.end), self.level) for run in self._runs_in(start, end)]
        return self._with_tab_widths(runs, used) if self._tabs else runs

    def _runs_in(self, start: int, end: int) -> list[GlyphRun]:
        if start == end:
            return []
        return self.runs[bisect_right(self._starts, start) - 1 : bisect_left(self._starts, end)]

    def _tab_stop(self, used: float) -> float:
        base = self.shaper.content.base
        font = base.fonts.first("Latn")
        space = font.glyph_id(" ")
        em = font._hb.get_glyph_h_advance(space) / font._face.upem if space else 0.25
        interval: float = self.options.tab_size * em * self.size
        return ((used + EPSILON) // interval + 1) * interval if interval > EPSILON else used

    def _with_tab_widths(self, runs: Iterable[GlyphRun], used: float) -> list[GlyphRun]:
        # L1 keeps the stretches between tabs in order, so a logical sum is the distance from the start edge.
        sized = []
        for run in runs:
            if run.item.is_tab:
                run = run.replace(advances=[(self._tab_stop(used) - used) / run.scale])
            sized.append(run)
            used += run.width
        return sized

    def inserted(self, text: str, index: int, level: int, cluster: int) -> list[GlyphRun]:
        """The runs of a hyphen or an ellipsis at `index`, in the style of the character before."""
        before = self.run_at(max(index - 1, self.start)).item
        fonts = [(len(text), before.font)]
        if not before.font._face.has_plainly(text):
            fonts, _ = before.setting.fonts.split(text, before.script)
        runs, start = [], 0
        for end, font in fonts:
            item = Item(start, end, level, before.script, font, before.setting)
            for part in turn_items([item], text, self.options) if before.turn is not Turn.NONE else [item]:
                empty = part._replace(start=index, end=index)
                runs.append(
                    self.shaper.shape_inserted(empty, text[part.start : part.end], self.size_of(item.setting), cluster)
                )
            start = end
        return runs

    def visual(self, runs: list[GlyphRun]) -> list[GlyphRun]:
        """L2."""
        if len(runs) < 2 or not self.options.reorders:
            return runs
        starts = [run.start if run.end > run.start else -1 for run in runs] if self._gaps else ()
        return [runs[position] for position in order_runs(starts, [run.level for run in runs], self._gaps)]


def _safe_to_cut(run: GlyphRun, index: int) -> bool:
    if index in (run.start, run.end):
        return True
    flags = run.flags_at(index)
    return flags is not None and not flags & UNSAFE_TO_BREAK
