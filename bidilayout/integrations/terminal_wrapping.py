"""Lines for a terminal, whose widths count cells. No font is loaded."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from itertools import accumulate, islice, pairwise
from typing import Any, NamedTuple

from wcwidth import wcswidth

from ..bidi import Paragraph, paragraphs
from ..bidi.digits import shape_digits
from ..display.arabic_shaping import presentation_forms, remove_used_joiners
from ..display.escapes import EscapeSequences
from ..display.ordering import LINE, display_run, display_runs_of_line
from ..display.reshaped import warn_if_reshaped
from ..lines.draft import HYPHEN
from ..lines.opportunities import SOFT_HYPHEN, word_break_opportunities
from ..request.keywords import DEFAULTS
from ..request.options import LAYOUT_CHECKS
from ..request.style import check_options
from ..segment import graphemes
from ..segment.blanks import BLANKS
from ..support import validate
from ..support.errors import InvalidValueError

_OPTIONS = ("direction", "tailoring", "align", "indent", "tab_size", "max_lines", "overflow", "ellipsis")
_CHOICES = {"align": ("start", "end", "left", "right", "center"), "overflow": ("visible", "ellipsis")}


class _Line(NamedTuple):
    """Without the white space at its end. `ending` is a hyphen or an ellipsis."""

    paragraph: Paragraph
    start: int
    end: int
    ending: str = ""


def wrap_cells(text: object, width: object, visual: bool, shaped: bool, given: Mapping[str, Any]) -> list[str]:
    options = check_options(given, LAYOUT_CHECKS)
    if unfit := [name for name in given if name not in _OPTIONS and given[name] != DEFAULTS.get(name)]:
        raise InvalidValueError(f"a terminal has no {' or '.join(unfit)}; with cells, give only {', '.join(_OPTIONS)}")
    for name in _CHOICES.keys() & options:
        validate.choice(f"with cells, {name}", options[name], _CHOICES[name])
    escapes = EscapeSequences(validate.text("with cells, text", text))
    return _Wrapper(escapes, validate.integer("width", width, 1), visual, shaped, options).strings()


def _cells(grapheme: str) -> int:
    return max(wcswidth(grapheme.replace(SOFT_HYPHEN, "")), 0)


class _Wrapper:
    def __init__(
        self, escapes: EscapeSequences, width: int, visual: bool, shaped: bool, options: Mapping[str, Any]
    ) -> None:
        self._escapes, self._width, self._visual, self._shaped = escapes, width, visual, shaped
        self._align = options.get("align")
        self._options = options = {**DEFAULTS, **options}
        self._text, tailoring = escapes.text, options["tailoring"]
        self._paragraphs = paragraphs(self._text, options["direction"], tailoring)
        self._shown = (
            shape_digits(self._text, tailoring.digits) if visual and tailoring and tailoring.digits else self._text
        )
        if shaped:
            warn_if_reshaped(self._text)
            self._shown = presentation_forms(self._shown)
        self._edges = [0, *graphemes(self._shown)]
        self._places = [0, *accumulate(_cells(self._shown[start:end]) for start, end in pairwise(self._edges))]

    def strings(self) -> list[str]:
        lines = (line for paragraph in self._paragraphs for line in self._lines(paragraph))
        most = self._options["max_lines"] if self._options["overflow"] == "ellipsis" else None
        kept = list(islice(lines, most))
        if most and kept and self._text[kept[-1].end :].strip(BLANKS):
            kept[-1] = self._with_ellipsis(kept[-1])
        return list(map(self._string, kept))

    def _indent(self, paragraph: Paragraph, start: int) -> int:
        return int(self._options["indent"]) if start == paragraph.start else 0

    def _tab_widths(self, line: _Line) -> dict[int, int]:
        widths, used, start = {}, self._indent(line.paragraph, line.start), line.start
        interval = int(self._options["tab_size"])
        while (tab := self._text.find("\t", start, line.end)) >= 0:
            used += self._between(start, tab)
            widths[tab] = interval - used % interval if interval else 0
            used, start = used + widths[tab], tab + 1
        return widths

    def _between(self, start: int, end: int) -> int:
        return self._places[bisect_left(self._edges, end)] - self._places[bisect_left(self._edges, start)]

    def _extent(self, line: _Line) -> int:
        cells = self._between(line.start, line.end) + sum(self._tab_widths(line).values())
        return self._indent(line.paragraph, line.start) + cells + _cells(line.ending)

    def _line(self, paragraph: Paragraph, start: int, cut: int, ending: str = "") -> _Line:
        return _Line(paragraph, start, start + len(self._text[start:cut].rstrip(BLANKS)), ending)

    def _lines(self, paragraph: Paragraph) -> Iterator[_Line]:
        for row in LINE.finditer(self._text, paragraph.start, paragraph.end):
            start, end = row.span(1)
            ends = [start + offset for offset in word_break_opportunities(row[1])] if row[1] else []
            if row[0] and not row[1]:
                yield _Line(paragraph, start, end)
            while start < end:
                line, start = self._filled(paragraph, start, ends)
                yield line

    def _filled(self, paragraph: Paragraph, start: int, ends: list[int]) -> tuple[_Line, int]:
        """The line, and the start of the next."""
        first, best = bisect_right(ends, start), None
        for number in range(first, len(ends)):
            cut = ends[number]
            if self._between(start, cut) > self._width < self._between(start, self._blanks_before(start, cut)):
                break
            is_hyphenated = self._text[cut - 1] == SOFT_HYPHEN and cut < ends[-1]
            line = self._line(paragraph, start, cut, HYPHEN * is_hyphenated)
            best = (line, cut) if self._extent(line) <= self._width else best
        if best:
            return best
        line = self._longest(paragraph, start, ends[first], "", least=1)
        return line, ends[first] if line.end >= self._blanks_before(start, ends[first]) else max(
            line.end, self._edges[bisect_right(self._edges, start)]
        )

    def _blanks_before(self, start: int, cut: int) -> int:
        while cut > start and self._text[cut - 1] in BLANKS:
            cut -= 1
        return cut

    def _longest(self, paragraph: Paragraph, start: int, limit: int, ending: str, least: int) -> _Line:
        """As many graphemes as fit."""
        first = bisect_left(self._edges, start)
        last = min(bisect_right(self._places, self._places[first] + self._width), bisect_right(self._edges, limit))
        for number in range(max(last - 1, first + least), first + least - 1, -1):
            line = self._line(paragraph, start, self._edges[number], ending)
            if self._extent(line) <= self._width:
                break
        return line

    def _with_ellipsis(self, line: _Line) -> _Line:
        row = LINE.match(self._text, line.start)
        assert row is not None
        return self._longest(
            line.paragraph, line.start, min(row.end(1), len(self._text) - 1), self._options["ellipsis"], least=0
        )

    def _string(self, line: _Line) -> str:
        paragraph, offset, tabs = line.paragraph, line.paragraph.start, self._tab_widths(line)
        is_turned = self._visual and paragraph.level & 1 == 1
        runs = [(line.start - offset, line.end - offset, 0)]
        if self._visual:
            runs = display_runs_of_line(paragraph, line.start - offset, line.end - offset)
        parts = []
        for start, end, level in runs:
            for codes, first, last in self._escapes.split_run(offset + start, offset + end, bool(level & 1)):
                piece = self._shown[first:last]
                if tabs:
                    piece = "".join(
                        " " * tabs[index] if index in tabs else own for index, own in enumerate(piece, first)
                    )
                piece = piece.replace(SOFT_HYPHEN, "")
                parts += [codes, display_run(piece, level, marks_after_base=True) if self._visual else piece]
        ending = display_run(line.ending, paragraph.level, marks_after_base=True) if self._visual else line.ending
        shown = ending + "".join(parts) if is_turned else "".join(parts) + ending
        shown = (remove_used_joiners(shown) if self._shaped else shown) + self._escapes.reset_style()
        return " " * self._spaces_before(line, is_turned) + shown if shown else ""

    def _spaces_before(self, line: _Line, is_turned: bool) -> int:
        """Unless `align` is given, no line is moved to the right edge."""
        from_right, spare = line.paragraph.level & 1 == 1, max(self._width - self._extent(line), 0)
        is_right = self._align == "right" or self._align == ("start" if from_right else "end")
        before = spare if is_right else spare // 2 if self._align == "center" else 0
        return before + (0 if is_turned else self._indent(line.paragraph, line.start))
