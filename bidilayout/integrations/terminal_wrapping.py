"""Wrapping text for a terminal, which is what `wrap(cells=True)` does.

A cell is one column of the terminal. Most graphemes take one cell, and Chinese characters and emoji take two, so no
font is loaded. Escape sequences, such as colour codes, are taken out before the text is broken into lines, and are put
back when each line is formatted.
"""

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

_SUPPORTED_OPTIONS = ("direction", "tailoring", "align", "indent", "tab_size", "max_lines", "overflow", "ellipsis")
_SUPPORTED_CHOICES = {"align": ("start", "end", "left", "right", "center"), "overflow": ("visible", "ellipsis")}


class _TerminalLine(NamedTuple):
    """The range of the text that one line shows, without the white space at its end."""

    paragraph: Paragraph
    start: int
    end: int
    suffix: str = ""  # a hyphen or an ellipsis that follows the text


def wrap_cells(text: object, width: object, options: Mapping[str, Any], *, visual: bool, shaped: bool) -> list[str]:
    """Return the lines of a text for a terminal that is `width` cells wide. The arguments are those of `wrap`."""
    checked_options = check_options(options, LAYOUT_CHECKS)
    unsupported = [name for name in options if name not in _SUPPORTED_OPTIONS and options[name] != DEFAULTS.get(name)]
    if unsupported:
        raise InvalidValueError(
            f"a terminal has no {' or '.join(unsupported)}; with cells, give only {', '.join(_SUPPORTED_OPTIONS)}"
        )
    for name in _SUPPORTED_CHOICES.keys() & checked_options:
        validate.choice(f"with cells, {name}", checked_options[name], _SUPPORTED_CHOICES[name])
    escapes = EscapeSequences(validate.text("with cells, text", text))
    cell_count = validate.integer("width", width, 1)
    return _TerminalWrapper(escapes, cell_count, checked_options, visual=visual, shaped=shaped).wrap()


def _count_cells(text: str) -> int:
    """Return how many cells a text takes. Soft hyphens and control characters take none."""
    return max(wcswidth(text.replace(SOFT_HYPHEN, "")), 0)


class _TerminalWrapper:
    """Breaks one text into lines and formats them. All indices refer to the text without its escape sequences."""

    def __init__(
        self, escapes: EscapeSequences, width: int, options: Mapping[str, Any], *, visual: bool, shaped: bool
    ) -> None:
        self._escapes = escapes
        self._text = escapes.text
        self._width = width
        self._visual = visual
        self._shaped = shaped
        self._align = options.get("align")  # None unless the caller gave it
        self._options = {**DEFAULTS, **options}
        tailoring = self._options["tailoring"]
        self._paragraphs = paragraphs(self._text, self._options["direction"], tailoring)

        # The output text has the digits and letter forms that are printed, at the same indices as the text.
        output_text = self._text
        if visual and tailoring and tailoring.digits:
            output_text = shape_digits(output_text, tailoring.digits)
        if shaped:
            warn_if_reshaped(self._text)
            output_text = presentation_forms(output_text)
        self._output_text = output_text

        # These two lists are parallel: each boundary between graphemes, and the number of cells before it.
        self._boundaries = [0, *graphemes(output_text)]
        grapheme_widths = (_count_cells(output_text[start:end]) for start, end in pairwise(self._boundaries))
        self._cells_before = [0, *accumulate(grapheme_widths)]

    def wrap(self) -> list[str]:
        """Return the lines as strings that are ready to print."""
        all_lines = (line for paragraph in self._paragraphs for line in self._break_paragraph(paragraph))
        max_lines = self._options["max_lines"] if self._options["overflow"] == "ellipsis" else None
        lines = list(islice(all_lines, max_lines))
        if max_lines and lines and self._text[lines[-1].end :].strip(BLANKS):
            lines[-1] = self._with_ellipsis(lines[-1])
        return [self._format_line(line) for line in lines]

    # Measuring, in cells

    def _line_width(self, line: _TerminalLine) -> int:
        """Return the width of a line with its indent, its tabs and its suffix."""
        text_width = self._range_width(line.start, line.end) + sum(self._tab_widths(line).values())
        return self._indent(line) + text_width + _count_cells(line.suffix)

    def _range_width(self, start: int, end: int) -> int:
        """Return the width of a range of the text, without its tabs."""
        first = bisect_left(self._boundaries, start)
        last = bisect_left(self._boundaries, end)
        return self._cells_before[last] - self._cells_before[first]

    def _indent(self, line: _TerminalLine) -> int:
        return int(self._options["indent"]) if line.start == line.paragraph.start else 0

    def _tab_widths(self, line: _TerminalLine) -> dict[int, int]:
        """Return the width of each tab in the line, by its index."""
        tab_size = int(self._options["tab_size"])
        widths = {}
        column = self._indent(line)
        start = line.start
        while (tab := self._text.find("\t", start, line.end)) >= 0:
            column += self._range_width(start, tab)
            widths[tab] = tab_size - column % tab_size if tab_size else 0
            column += widths[tab]
            start = tab + 1
        return widths

    # Breaking

    def _break_paragraph(self, paragraph: Paragraph) -> Iterator[_TerminalLine]:
        # Each match of LINE reaches to a forced line break. Its first group is the text before that break.
        for match in LINE.finditer(self._text, paragraph.start, paragraph.end):
            start, end = match.span(1)
            if start == end:
                if match[0]:
                    yield _TerminalLine(paragraph, start, end)  # an empty line
                continue
            opportunities = [start + offset for offset in word_break_opportunities(match[1])]
            while start < end:
                line, start = self._fill_line(paragraph, start, opportunities)
                yield line

    def _fill_line(self, paragraph: Paragraph, start: int, opportunities: list[int]) -> tuple[_TerminalLine, int]:
        """Return the longest line from `start` that fits, and the start of the next line."""
        first = bisect_right(opportunities, start)
        best = None
        for number in range(first, len(opportunities)):
            cut = opportunities[number]
            # White space at the end of a line need not fit, so an overlong range is measured again without it.
            is_too_long = self._range_width(start, cut) > self._width
            if is_too_long and self._range_width(start, self._visible_end(start, cut)) > self._width:
                break
            is_hyphenated = self._text[cut - 1] == SOFT_HYPHEN and cut < opportunities[-1]
            line = self._make_line(paragraph, start, cut, HYPHEN if is_hyphenated else "")
            if self._line_width(line) <= self._width:
                best = (line, cut)
        return best or self._break_word(paragraph, start, opportunities[first])

    def _break_word(self, paragraph: Paragraph, start: int, word_end: int) -> tuple[_TerminalLine, int]:
        """Return as much of an overlong word as fits, but at least one grapheme, and the start of the next line."""
        line = self._fit_graphemes(paragraph, start, word_end, suffix="", min_count=1)
        if line.end >= self._visible_end(start, word_end):
            return line, word_end
        first_grapheme_end = self._boundaries[bisect_right(self._boundaries, start)]
        return line, max(line.end, first_grapheme_end)

    def _with_ellipsis(self, line: _TerminalLine) -> _TerminalLine:
        """Return a line from the same start that holds as many graphemes as fit before the ellipsis."""
        match = LINE.match(self._text, line.start)
        assert match is not None
        limit = min(match.end(1), len(self._text) - 1)  # the ellipsis stands for at least one character
        return self._fit_graphemes(line.paragraph, line.start, limit, suffix=self._options["ellipsis"], min_count=0)

    def _fit_graphemes(
        self, paragraph: Paragraph, start: int, limit: int, *, suffix: str, min_count: int
    ) -> _TerminalLine:
        """Return the longest line that ends by `limit` and fits. It has `min_count` graphemes even if they overflow."""
        first = bisect_left(self._boundaries, start)
        last_that_fits = bisect_right(self._cells_before, self._cells_before[first] + self._width) - 1
        last_within_limit = bisect_right(self._boundaries, limit) - 1
        shortest = first + min_count
        longest = max(min(last_that_fits, last_within_limit), shortest)
        for boundary in range(longest, shortest - 1, -1):
            line = self._make_line(paragraph, start, self._boundaries[boundary], suffix)
            if self._line_width(line) <= self._width:
                break
        return line

    def _make_line(self, paragraph: Paragraph, start: int, cut: int, suffix: str) -> _TerminalLine:
        visible_text = self._text[start:cut].rstrip(BLANKS)
        return _TerminalLine(paragraph, start, start + len(visible_text), suffix)

    def _visible_end(self, start: int, end: int) -> int:
        """Return where a range ends without its trailing white space."""
        while end > start and self._text[end - 1] in BLANKS:
            end -= 1
        return end

    # Formatting

    def _format_line(self, line: _TerminalLine) -> str:
        """Return the line as a string, with its escape sequences and the spaces that align it."""
        is_reversed = self._visual and line.paragraph.level & 1 == 1
        suffix = self._in_output_order(line.suffix, line.paragraph.level)
        runs = self._format_runs(line)
        text = suffix + runs if is_reversed else runs + suffix
        if self._shaped:
            text = remove_used_joiners(text)
        text += self._escapes.reset_style()
        if not text:
            return ""
        # In a reversed line, the indent lies on the right, where it needs no spaces.
        indent = 0 if is_reversed else self._indent(line)
        return " " * (self._alignment_offset(line) + indent) + text

    def _format_runs(self, line: _TerminalLine) -> str:
        """Return the line's text, in display order if that is asked for, with its escape sequences put back."""
        offset = line.paragraph.start  # the indices of runs count from the paragraph's start
        if self._visual:
            runs = display_runs_of_line(line.paragraph, line.start - offset, line.end - offset)
        else:
            runs = [(line.start - offset, line.end - offset, 0)]
        tab_widths = self._tab_widths(line)
        parts = []
        for run_start, run_end, level in runs:
            pieces = self._escapes.split_run(offset + run_start, offset + run_end, is_backward=bool(level & 1))
            for sequences, start, end in pieces:
                parts.append(sequences)
                parts.append(self._in_output_order(self._printed_text(start, end, tab_widths), level))
        return "".join(parts)

    def _printed_text(self, start: int, end: int, tab_widths: dict[int, int]) -> str:
        """Return a range of the output text, with spaces for its tabs and without its soft hyphens."""
        text = self._output_text[start:end]
        if tab_widths:
            text = "".join(
                " " * tab_widths[index] if index in tab_widths else character
                for index, character in enumerate(text, start)
            )
        return text.replace(SOFT_HYPHEN, "")

    def _in_output_order(self, text: str, level: int) -> str:
        return display_run(text, level, marks_after_base=True) if self._visual else text

    def _alignment_offset(self, line: _TerminalLine) -> int:
        """Return how many spaces go before the line. Unless `align` is given, even right-to-left lines get none."""
        spare_cells = max(self._width - self._line_width(line), 0)
        name_of_right_side = "start" if line.paragraph.level & 1 else "end"
        if self._align in ("right", name_of_right_side):
            return spare_cells
        if self._align == "center":
            return spare_cells // 2
        return 0
