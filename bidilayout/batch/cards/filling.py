"""Filling a template in: a row's cells become a card's texts and options."""

import contextlib
import datetime
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from ...bidi.paragraph import SEPARATORS
from ...page.builders import Size
from ...readers.cell_values import option_from_cell
from ...readers.random_ranges import has_range, replace_ranges
from ...readers.table_model import check_readable, normalize_name
from ...segment.blanks import LINE_SEPARATORS
from ...support import validate
from ...support.errors import (
    Error,
    InvalidTypeError,
    InvalidValueError,
    Message,
    fields_of,
    problems_in,
    warn,
    with_context,
)
from ...support.escaping import quoted
from ..tasks import Job, Task, task_of
from ..training.randomization import FontPool, chance_for
from .card_page import FilledBox, FilledCard, FilledCode, FilledPicture, check_card, in_box
from .designs import Design, design_of, path_of_row
from .patterns import ROW_NUMBER, columns_in, direction_of_cells, filled, plainly_filled
from .templates import (
    OF_THE_CARD,
    OPTIONS,
    OtherBox,
    Template,
    TextBox,
    has_lengths_on_paper,
    in_picture_pixels,
    read_template,
)

_NAME_COLUMNS = ("file_name", "filename", "name")
_LONGEST_LIKELY_PAGE = 1684  # points, as A2 has
_PRINTABLE_CELL = (str, int, datetime.date, datetime.time, os.PathLike)
_LINE_ENDS = re.compile(f"[{SEPARATORS}{LINE_SEPARATORS}]+")


class TemplateFiller:
    """A box's keys overrule a row's cells, those the template's top keys, and those the batch's defaults."""

    def __init__(self, template: object, defaults: Mapping[str, Any], seed: int, pool: FontPool | None, format: str):
        if not isinstance(template, Template):
            if not isinstance(template, str | os.PathLike):
                raise validate.wrong_type("template", template, "the path of a TOML file")
            template = read_template(os.fsdecode(template))
        self._template, self._seed, self._pool = template, seed, pool
        self._folder, self._defaults = os.path.dirname(template.path), {**defaults, **template.options}
        self._format = format
        self.picture = template.design.path if template.design else ""
        if template.design:
            with problems_in(f"the template {quoted(template.path)}: ", path=template.path):
                check_card(self._card_of(template.design, self._defaults, 0), format)
            for warning in self._doubts_about(template.design):
                warn(warning, **fields_of(warning))

    def _doubts_about(self, design: Design) -> list[Message]:
        """Return a warning if a picture has no resolution, and the card's size on paper depends on one."""
        longest = max(design.size)
        if not design.is_image or design.dpi or "dpi" in self._defaults:
            return []
        is_likely_size = self._format != "PDF" or longest <= _LONGEST_LIKELY_PAGE
        if is_likely_size and not has_lengths_on_paper(self._template, self._defaults):
            return []
        centimetres = round(longest / validate.UNITS["cm"])
        warning = Message(
            f"{quoted(design.path)} has no resolution, so a pixel counts as a point, and the card is "
            f"{centimetres} cm long. Give the template a line such as dpi = 300.",
            code="design-has-no-resolution",
            key="dpi",
            path=design.path,
            details={"centimetres": centimetres},
        )
        return [warning]

    def longest_rows(self, jobs: Sequence[Job | Task]) -> list[int]:
        """For each box, the index of the job that puts the most into it."""
        rows = {}
        for index, job in enumerate(jobs):
            if not (isinstance(job, Task) and (job.error or job.is_hidden)):
                with contextlib.suppress(Error):
                    rows[index] = job.options if isinstance(job, Task) else self._cells(job)
        patterns = [box.pattern for box in self._template.boxes] + [box.pattern for box in self._template.codes]

        def length(columns: list[str], index: int) -> int:
            return sum(len(str(rows[index].get(column) or "")) for column in columns)

        found = [max(rows, key=partial(length, columns)) for columns in map(columns_in, patterns) if columns and rows]
        return list(dict.fromkeys(found))

    def task_of(self, row: int, job: Job | Task, suffix: str) -> Task:
        source = job if isinstance(job, Task) else Task(row, row, "", options=self._cells(job))
        if source.error:
            return task_of(row, source, {}, suffix)
        cells, fields = source.options, self._template.required_columns
        for column in fields:
            if column not in cells:
                raise InvalidValueError(
                    f"{fields[column]} has {{{column}}}, but the row has no such column", **fields_of(fields[column])
                )
        texts = {column: _as_text(column, cells[column]) for column in fields}
        name = next(filter(None, (_as_text(key, cells.get(key)).strip() for key in _NAME_COLUMNS)), None)
        task = task_of(row, source._replace(options={"text": "", "name": name}), {}, suffix)
        from_row = {
            key: cell for key, cell in cells.items() if key in OPTIONS and key not in fields and cell not in (None, "")
        }
        empty_columns: dict[str, None] = {}

        def cell_of(column: str) -> str:
            if column not in texts and (match := ROW_NUMBER.fullmatch(column)):  # a column of that name comes first
                return (_as_text("#", cells["#"]) if "#" in cells else str(row)).zfill(int(match[1] or 0))
            if not texts[column].strip():
                empty_columns[column] = None
            return texts[column]

        template = self._template
        filled_cells = {column: cells[column] for column in fields if texts[column].strip()}
        with _naming_columns({name: name for name in from_row}):
            card = self._filled_card(self._defaults | from_row, filled_cells, cell_of, row)
        warnings = [self._empty_cell_warning(column) for column in empty_columns]
        warnings += [] if template.design else self._doubts_about(card.design)
        return task._replace(card=card, warnings=(*task.warnings, *warnings))

    def _empty_cell_warning(self, column: str) -> Message:
        first_use = self._template.required_columns[column]
        return Message(
            f"the cell under {column!r} is empty, which leaves a gap in the text",
            code="empty-cell",
            box=first_use.box,
            key=first_use.key,
            column=column,
        )

    def _filled_card(
        self, options: Mapping[str, Any], cells: Mapping[str, Any], cell_of: Callable[[str], str], row: int
    ) -> FilledCard:
        """Fill all boxes in. `cells` holds those of the template's columns that are not empty."""
        template = self._template
        with problems_in(key="image"):
            design = template.design or design_of(path_of_row(template.image, self._folder, cell_of), template.page)
        card = self._card_of(design, options, row)
        card.pictures.extend(self._picture(box, cell_of, card) for box in template.pictures)
        card.codes.extend(self._code(box, cell_of, card) for box in template.codes)
        inherited = {name: options[name] for name in options if name not in card.options and name not in OF_THE_CARD}
        for number, box in enumerate(template.boxes):
            columns = {name: column for name, column in box.from_columns.items() if column in cells}
            written = inherited | box.options | {name: cells[column] for name, column in columns.items()}
            with problems_in(box=box.name), _naming_columns(columns):
                card.boxes.append(self._box(box, cell_of, written, card, f"{number}", row))
        if not card.boxes:  # a row of metadata needs a text
            card.boxes.append(FilledBox("", "", {}, (0, 0), None))
        return card

    def _cells(self, job: Job) -> dict[str, Any]:
        if isinstance(job, Mapping):
            return {normalize_name(str(column)): cell for column, cell in job.items()}
        if len(self._template.required_columns) > 1:
            raise validate.wrong_type("a job", job, f"a mapping of {', '.join(self._template.required_columns)}")
        return dict.fromkeys(self._template.required_columns, job)

    def _value(self, name: str, written: Any, row: int, place: str, dpi: float | None) -> Any:
        with problems_in(key=name):
            if has_range(name, written):
                written = replace_ranges(name, written, chance_for(self._seed, row, f"{name} {place}"))
            if type(written) is str or not isinstance(written, str):  # a workbook's number has no unit
                written = in_picture_pixels(name, written, dpi)
            return option_from_cell(name, written, self._folder)

    def _card_of(self, design: Design, options: Mapping[str, Any], row: int) -> FilledCard:
        """Return a card without boxes. A picture keeps its pixels, so there `scale` is left to the boxes."""
        names = ["mode", "dpi", "background"] if design.is_image else ["mode", "dpi", "background", "scale"]
        of_card = {name: self._value(name, options[name], row, "", None) for name in names if name in options}
        card = FilledCard(design, of_card, [], [], [])
        if "bleed" in options:
            across, down = (
                validate.length("bleed", self._value("bleed", options["bleed"], row, "", dpi), 0)
                for dpi in _resolution(card) or (None, None)
            )
            if across:  # a card without bleed keeps the digest that it had before there was this option
                of_card["bleed"] = across, down
        return card

    def _picture(self, box: OtherBox, cell_of: Callable[[str], str], card: FilledCard) -> FilledPicture:
        dpi = _resolution(card)
        with in_box(box.name, key="file", column=next(iter(columns_in(box.pattern)), None)):
            picture = design_of(path_of_row(box.pattern, self._folder, cell_of))
        radius = in_picture_pixels("radius", box.options.get("radius", 0), dpi[0] if dpi else None)
        options = box.options | {"radius": validate.length("radius", radius)}
        size = None if box.size is None else card.design.point(box.size, dpi)
        return FilledPicture(box.name, picture, card.design.point(box.at, dpi), size, **options)

    def _code(self, box: OtherBox, cell_of: Callable[[str], str], card: FilledCard) -> FilledCode:
        dpi = _resolution(card)
        at = card.design.point(box.at, dpi)
        side, _ = card.design.point(box.size or "", dpi)
        return FilledCode(box.name, plainly_filled(box.pattern, cell_of), at, side, **box.options)

    def _box(
        self,
        box: TextBox,
        cell_of: Callable[[str], str],
        written: Mapping[str, Any],
        card: FilledCard,
        place: str,
        row: int,
    ) -> FilledBox:
        dpi = _resolution(card)
        across = dpi[0] if dpi else None  # text is laid out in square units
        options = {name: self._value(name, value, row, place, across) for name, value in written.items()}
        # No size would fit a cell with a line break into one line.
        is_one_line = options.get("max_lines") == 1
        text = filled(box.pattern, (lambda column: _on_one_line(cell_of(column))) if is_one_line else cell_of)
        if options.get("direction", "auto") == "auto" and (direction := direction_of_cells(box.pattern, text)):
            options["direction"] = direction
        if self._pool and options.get("font") is None:
            options["font"] = self._pool.font_for(text, options, chance_for(self._seed, row, f"font {place}"))
        at = card.design.point(box.at, dpi)
        return FilledBox(box.name, text, options, at, box.anchor)


@contextlib.contextmanager
def _naming_columns(columns: Mapping[str, str]) -> Iterator[None]:
    """Name the column in an error about an option whose value is a cell. `columns` maps options to columns."""
    try:
        yield
    except Error as error:
        raise with_context(error, column=columns.get(error.key or "")) from None


def _resolution(card: FilledCard) -> Size | None:
    """Return the dots per inch, across and down, of a design whose pixels are the card's units."""
    if not card.design.is_image:
        return None
    dpi = card.options.get("dpi")
    return (dpi, dpi) if dpi else card.design.dpi


def _on_one_line(cell: str) -> str:
    lines = _LINE_ENDS.split(cell)
    return " ".join(filter(None, map(str.strip, lines))) if len(lines) > 1 else cell


def _as_text(column: str, cell: Any) -> str:
    """JSON and Python have other values than texts. As in a spreadsheet, 2026.0 is 2026."""
    if cell is None or cell != cell:  # NaN is pandas' empty cell
        return ""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    with problems_in(column=column):
        check_readable(column, cell)
        if isinstance(cell, _PRINTABLE_CELL) or hasattr(cell, "__float__"):
            return validate.text(column, str(cell))
    raise InvalidTypeError(
        f"the cell under {column!r} must be a text, a number or a date, "
        f"not {validate.short_repr(cell)} ({type(cell).__name__})",
        code="invalid-cell",
        column=column,
        details={"value": validate.short_repr(cell), "type": type(cell).__name__},
    )
