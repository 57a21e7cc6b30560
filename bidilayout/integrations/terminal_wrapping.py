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
from ..bidi.cut_text import CutControls, controls_for_cut
from ..bidi.digits import shape_digits
from ..display.arabic_shaping import presentation_forms, remove_used_joiners
from ..display.escapes import EscapeSequences
from ..display.ordering import LINE, display_run, display_runs_of_line
from ..display.reshaped import warn_if_reshaped
from ..lines.draft import HYPHEN
from ..lines.opportunities import SOFT_HYPHEN, word_break_opportunities
from ..request.keywords import DEFAULTS
from ..request.options import LAYOUT_CHECKS
from ..request.style import DEFAULT_SIZE, check_options
from ..segment import graphemes
from ..segment.blanks import BLANKS
from ..support import validate
from ..support.errors import InvalidValueError

_SUPPORTED_OPTIONS = (
    *("direction", "tailoring", "align", "indent", "tab_size", "split_words"),
    *("max_lines", "overflow", "ellipsis", "ellipsis_at"),
)
_SUPPORTED_CHOICES = {"align": ("start", "end", "left", "right", "center"), "overflow": ("visible", "ellipsis")}


class _TerminalLine(NamedTuple):
    """The range of the text that one line shows, without the white space at its end."""

    paragraph: Paragraph
    start: int
    end: int
    suffix: str = ""  # a hyphen or an ellipsis that follows the text
    is_cut: bool = False  # the suffix is an ellipsis
    tail: "_TerminalLine | None" = None  # the end of the whole text, if it follows the ellipsis


class _LevelRun(NamedTuple):
    """A range of the text that has one bidi level."""

    start: int
    end: int
    level: int


def wrap_cells(text: object, width: object, options: Mapping[str, Any], *, visual: bool, shaped: bool) -> list[str]:
    """Return the lines of a text for a terminal that is `width` cells wide. The arguments are those of `wrap`."""
    checked_options = check_options(options, LAYOUT_CHECKS)
    defaults = {**DEFAULTS, "size": DEFAULT_SIZE}
    other_names = [name for name in options if name in checked_options and name not in _SUPPORTED_OPTIONS]
    unsupported = [name for name in other_names if options[name] != defaults.get(name)]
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


def _level_of(line: _TerminalLine) -> int:
    """Return the bidi level of a line. One that starts with its ellipsis has the level of its tail's paragraph."""
    return (line.tail if line.tail and line.start == line.end else line).paragraph.level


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
        if lines and self._options["overflow"] == "ellipsis":
            last_word_overflows = not self._options["split_words"] and self._line_width(lines[-1]) > self._width
            if last_word_overflows or (max_lines and self._text[lines[-1].end :].strip(BLANKS)):
                lines[-1] = self._with_ellipsis(lines[-1])
        return [self._format_line(line) for line in lines]

    # Measuring, in cells

    def _line_width(self, line: _TerminalLine) -> int:
        """Return the width of a line with its indent, its tabs, its suffix and its tail."""
        text_width = self._range_width(line.start, line.end) + sum(self._tab_widths(line).values())
        if line.tail:
            text_width += self._range_width(line.tail.start, line.tail.end)
        return self._indent(line) + text_width + _count_cells(line.suffix)

    def _range_width(self, start: int, end: int) -> int:
        """Return the width of a range of the text, without its tabs."""
        first = bisect_left(self._boundaries, start)
        last = bisect_left(self._boundaries, end)
        return self._cells_before[last] - self._cells_before[first]

    def _indent(self, line: _TerminalLine) -> int:
        indent = int(self._options["indent"])
        return max(indent if line.start == line.paragraph.start else -indent, 0)

    def _tab_widths(self, line: _TerminalLine) -> dict[int, int]:
        """Return the width of each tab in the line, by its index."""
        tab_size = int(self._options["tab_size"])
        widths = {}
        column = self._indent(line)
        for part in filter(None, (line, line.tail)):
            start = part.start
            while (tab := self._text.find("\t", start, part.end)) >= 0:
                column += self._range_width(start, tab)
                widths[tab] = tab_size - column % tab_size if tab_size else 0
                column += widths[tab]
                start = tab + 1
            if line.tail:
                column += self._range_width(start, part.end) + _count_cells(part.suffix)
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
            line = self._make_line(paragraph, start, cut, self._hyphen_at(cut, opportunities))
            if self._line_width(line) <= self._width:
                best = (line, cut)
        if best:
            return best
        word_end = opportunities[first]
        if self._options["split_words"]:
            return self._break_word(paragraph, start, word_end)
        return self._make_line(paragraph, start, word_end, self._hyphen_at(word_end, opportunities)), word_end

    def _hyphen_at(self, cut: int, opportunities: list[int]) -> str:
        """Return a hyphen if a line is cut after a soft hyphen and more text follows, or else an empty string."""
        return HYPHEN if self._text[cut - 1] == SOFT_HYPHEN and cut < opportunities[-1] else ""

    def _break_word(self, paragraph: Paragraph, start: int, word_end: int) -> tuple[_TerminalLine, int]:
        """Return as much of an overlong word as fits, but at least one grapheme, and the start of the next line."""
        line = self._fit_graphemes(paragraph, start, word_end, suffix="", min_count=1)
        if line.end >= self._visible_end(start, word_end):
            return line, word_end
        first_grapheme_end = self._boundaries[bisect_right(self._boundaries, start)]
        return line, max(line.end, first_grapheme_end)

    def _with_ellipsis(self, line: _TerminalLine) -> _TerminalLine:
        """Return a line from the same start that holds as much as fits together with the ellipsis."""
        match = LINE.match(self._text, line.start)
        assert match is not None
        limit = min(match.end(1), len(self._text) - 1)  # the ellipsis stands for at least one character
        place = self._options["ellipsis_at"]
        if place == "start":
            limit = line.start
        longest = self._fit_graphemes(line.paragraph, line.start, limit, suffix=self._options["ellipsis"], min_count=0)
        longest = longest._replace(is_cut=True)
        if place == "word":
            breaks = [line.start + offset for offset in word_break_opportunities(match[1])]
            ends = [self._visible_end(line.start, index) for index in breaks if self._text[index - 1] != SOFT_HYPHEN]
            whole_word_ends = [end for end in ends if line.start < end <= longest.end]
            return longest._replace(end=max(whole_word_ends, default=longest.end))
        return longest if place == "end" else self._with_tail(longest)

    def _with_tail(self, line: _TerminalLine) -> _TerminalLine:
        """Return a cut line with the end of the whole text after its ellipsis. Its head gives up half of the space."""
        head_ends = self._boundaries[
            bisect_left(self._boundaries, line.start) : bisect_right(self._boundaries, line.end)
        ]
        heads = [line._replace(end=self._visible_end(line.start, end)) for end in head_ends]
        half_width = (self._width + self._line_width(heads[0])) / 2
        head = heads[max(bisect_right(heads, half_width, key=self._line_width) - 1, 0)]

        text_end = self._visible_end(0, len(self._text))
        paragraph = next(paragraph for paragraph in reversed(self._paragraphs) if paragraph.start < text_end)
        last_row_start = max(row.start() for row in LINE.finditer(self._text, paragraph.start, text_end) if row[0])
        first_start = bisect_left(self._boundaries, max(last_row_start, head.end + 1))
        tail = None
        for start in reversed(self._boundaries[first_start : bisect_left(self._boundaries, text_end)]):
            longer_tail = _TerminalLine(paragraph, start, text_end)
            if self._line_width(head._replace(tail=longer_tail)) > self._width:
                break
            if self._text[start] not in BLANKS:
                tail = longer_tail
        if tail is None:
            return line
        # The head takes what the tail has left.
        candidates = (head._replace(tail=tail) for head in reversed(heads) if head.end < tail.start)
        return next(candidate for candidate in candidates if self._line_width(candidate) <= self._width)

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
        is_reversed = self._visual and _level_of(line) & 1 == 1
        controls = CutControls("", "", "")
        if line.is_cut and not self._visual:
            tail = range(line.tail.start, line.tail.end) if line.tail else range(0)
            controls = controls_for_cut(self._text, range(line.start, line.end), tail)
        tab_widths = self._tab_widths(line)
        left_runs, suffix_level, right_runs = self._runs_around_suffix(line, is_reversed=is_reversed)
        text = self._format_runs(left_runs, tab_widths)
        text += controls.before_ellipsis + self._in_output_order(line.suffix, suffix_level) + controls.after_ellipsis
        text += self._format_runs(right_runs, tab_widths) + controls.at_end
        if self._shaped:
            text = remove_used_joiners(text)
        text += self._escapes.reset_style()
        if not text:
            return ""
        # In a reversed line, the indent lies on the right, where it needs no spaces.
        indent = 0 if is_reversed else self._indent(line)
        return " " * (self._alignment_offset(line) + indent) + text

    def _runs_around_suffix(
        self, line: _TerminalLine, *, is_reversed: bool
    ) -> tuple[list[_LevelRun], int, list[_LevelRun]]:
        """Return the runs that are printed before the line's suffix, the level of the suffix, and the runs after it."""
        tail = line.tail
        if not self._visual or tail is None or tail.paragraph is not line.paragraph:
            head_runs = self._runs_of(line)
            tail_runs = self._runs_of(tail) if tail else []
            return (tail_runs, _level_of(line), head_runs) if is_reversed else (head_runs, _level_of(line), tail_runs)
        # The line is ordered as if nothing were cut. The ellipsis takes the place of the cut text of the lowest level.
        pieces: list[_LevelRun] = []
        for run in self._runs_of(line._replace(end=tail.end)):
            cuts = sorted({run.start, run.end, *(cut for cut in (line.end, tail.start) if run.start < cut < run.end)})
            logical_pieces = [_LevelRun(start, end, run.level) for start, end in pairwise(cuts)]
            pieces += reversed(logical_pieces) if run.level & 1 else logical_pieces
        omitted = [piece for piece in pieces if line.end <= piece.start < tail.start]
        replaced = min(omitted, key=lambda piece: piece.level)
        hidden = set(omitted) - {replaced}
        visible_pieces = [piece for piece in pieces if piece not in hidden]
        position = visible_pieces.index(replaced)
        return visible_pieces[:position], replaced.level, visible_pieces[position + 1 :]

    def _runs_of(self, line: _TerminalLine) -> list[_LevelRun]:
        """Return the runs from the line's `start` to its `end`, in display order if that is asked for."""
        if not self._visual:
            return [_LevelRun(line.start, line.end, 0)]
        offset = line.paragraph.start  # the indices of these runs count from the paragraph's start
        runs = display_runs_of_line(line.paragraph, line.start - offset, line.end - offset)
        return [_LevelRun(offset + start, offset + end, level) for start, end, level in runs]

    def _format_runs(self, runs: list[_LevelRun], tab_widths: dict[int, int]) -> str:
        """Return the text of some runs, with its escape sequences put back."""
        parts = []
        for run in runs:
            for sequences, start, end in self._escapes.split_run(run.start, run.end, is_backward=bool(run.level & 1)):
                parts.append(sequences)
                parts.append(self._in_output_order(self._printed_text(start, end, tab_widths), run.level))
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
        name_of_right_side = "start" if _level_of(line) & 1 else "end"
        if self._align in ("right", name_of_right_side):
            return spare_cells
        if self._align == "center":
            return spare_cells // 2
        return 0
