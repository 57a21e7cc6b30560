"""Filling in a template: a row's cells become the texts, the pictures and the options of a card.

An option can be set in four places. From the strongest to the weakest, they are:
1. a key of the box;
2. a column that is named after the option;
3. a key at the top of the template;
4. the defaults of the batch.
"""

import contextlib
import datetime
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from ...bidi.paragraph import SEPARATORS
from ...page.builders import Size
from ...readers.cell_values import OPTIONS_OF_LATER_RELEASES, option_from_cell, warn_if_other_data
from ...readers.random_ranges import has_range, replace_ranges
from ...readers.table_model import check_readable, normalize_name
from ...segment.blanks import LINE_SEPARATORS
from ...support import validate
from ...support.errors import (
    Error,
    InvalidTypeError,
    InvalidValueError,
    Message,
    collecting_warnings,
    fields_of,
    problems_in,
    warn,
    with_context,
)
from ...support.escaping import quoted
from ..row_reader import ROW_OPTIONS
from ..tasks import Job, Task, task_from_job
from ..training.randomization import FontPool, seeded_random
from .card_page import FilledBox, FilledCard, FilledCode, FilledPicture, check_card, problems_in_box
from .designs import Design, fill_path_pattern, load_design
from .patterns import columns_in, direction_from_cells, fill_pattern, fill_plain_pattern, row_number_text
from .templates import (
    WHOLE_CARD_OPTIONS,
    GraphicBox,
    Template,
    TextBox,
    convert_paper_lengths,
    has_paper_lengths,
    read_template,
)

_FILE_NAME_COLUMNS = ("file_name", "filename", "name")  # The first of these that is not empty names the row's file.
_LONGEST_LIKELY_PAGE = 1684  # points; the long side of A2
_PRINTABLE_CELL_TYPES = (str, int, datetime.date, datetime.time, os.PathLike)
_LINE_ENDS = re.compile(f"[{SEPARATORS}{LINE_SEPARATORS}]+")


class _RowCells:
    """The cells of one row, as the patterns of a template use them."""

    def __init__(self, row: int, cells: Mapping[str, Any], required_columns: Mapping[str, Message]) -> None:
        for column, first_use in required_columns.items():
            if column not in cells:
                raise InvalidValueError(
                    f"{first_use} has {{{column}}}, but the row has no such column", **fields_of(first_use)
                )
        self.row = row
        self.values = cells
        self._texts = {column: self._read_cell(column) for column in required_columns}
        self.empty_columns_in_use: list[str] = []  # those that `get_text` was asked for, in that order

    def _read_cell(self, column: str) -> str:
        return _cell_to_text(column, self.values[column])

    def is_filled(self, column: str) -> bool:
        return bool(self._texts[column].strip())

    def get_text(self, column: str) -> str:
        """Return the text that {column} stands for. {#} is the row's number, unless the table has a column "#"."""
        number = row_number_text(column, self.row, self.values, self._read_cell)
        if number is not None:
            return number
        if not self.is_filled(column) and column not in self.empty_columns_in_use:
            self.empty_columns_in_use.append(column)
        return self._texts[column]

    def get_text_on_one_line(self, column: str) -> str:
        """Return the same text as `get_text`, with a space in place of each line break."""
        text = self.get_text(column)
        lines = _LINE_ENDS.split(text)
        if len(lines) == 1:
            return text
        return " ".join(line.strip() for line in lines if line.strip())


class TemplateFiller:
    """Makes a card's task from each job of a batch. `template` is a `Template`, or the path of one."""

    def __init__(
        self, template: object, defaults: Mapping[str, Any], *, seed: int, font_pool: FontPool | None, format: str
    ) -> None:
        if not isinstance(template, Template):
            if not isinstance(template, str | os.PathLike):
                raise validate.wrong_type("template", template, "the path of a TOML file")
            template = read_template(os.fsdecode(template))
        self._template = template
        self._folder = os.path.dirname(template.path)
        self._defaults = {**defaults, **template.options}
        self._seed = seed
        self._font_pool = font_pool
        self._format = format
        self.title = template.title
        self.design_path = template.design.path if template.design else ""
        # If all rows share the design, it is checked once, before any row.
        self.design_warnings = self._check_design(template.design) if template.design else []
        for warning in self.design_warnings:
            warn(warning, **fields_of(warning))

    def _check_design(self, design: Design) -> list[Message]:
        """Raise an error if no card can be made with this design and the defaults. Otherwise return any warnings."""
        path = self._template.path
        with collecting_warnings() as warnings, problems_in(f"the template {quoted(path)}: ", path=path):
            check_card(self._make_empty_card(design, self._defaults, row=0), self._format)
        return [*warnings, *self._resolution_warnings(design)]

    def longest_rows(self, jobs: Sequence[Job | Task]) -> list[int]:
        """For each text box and QR code, find the job that puts the most text into it. Return the jobs' indices."""
        cells_by_index: dict[int, Mapping[str, Any]] = {}
        for index, job in enumerate(jobs):
            if not isinstance(job, Task):
                with contextlib.suppress(Error):  # The job will fail when it is rendered.
                    cells_by_index[index] = self.cells_of_job(job)
            elif not (job.error or job.is_hidden):
                cells_by_index[index] = job.options

        def total_length(columns: list[str], index: int) -> int:
            return sum(len(str(cells_by_index[index].get(column) or "")) for column in columns)

        patterns = [box.pattern for box in self._template.boxes] + [code.pattern for code in self._template.codes]
        indices = []
        for pattern in patterns:
            columns = columns_in(pattern)
            if columns and cells_by_index:
                indices.append(max(cells_by_index, key=partial(total_length, columns)))
        return list(dict.fromkeys(indices))

    def make_task(self, row: int, job: Job | Task, suffix: str) -> Task:
        """Return the task for a row, with its `card`. Raise an error if the row does not fit the template."""
        if not isinstance(job, Task):
            job = Task(row, line=row, file_name="", options=self.cells_of_job(job))
        if job.error:
            return task_from_job(row, job, defaults={}, suffix=suffix)
        required_columns = self._template.required_columns
        cells = _RowCells(row, job.options, required_columns)
        name_only = {"text": "", "name": _find_file_name(cells.values)}
        task = task_from_job(row, job._replace(options=name_only), defaults={}, suffix=suffix)

        with collecting_warnings() as column_warnings:
            row_options = {column: cell for column, cell in cells.values.items() if self._sets_option(column, cell)}
        with _naming_column_in_errors({name: name for name in row_options}):
            card = self._fill_card(self._defaults | row_options, cells)
        warnings = [self._empty_cell_warning(column) for column in cells.empty_columns_in_use]
        if not self._template.design:
            warnings += self._resolution_warnings(card.design)
        return task._replace(card=card, warnings=(*task.warnings, *column_warnings, *warnings))

    def _sets_option(self, column: str, cell: Any) -> bool:
        """Return whether a cell sets the option that its column is named after, for the whole card."""
        # A column that the template uses in braces is not an option, even if it has the name of one.
        if column not in ROW_OPTIONS or column in self._template.required_columns or cell in (None, ""):
            return False
        if column in OPTIONS_OF_LATER_RELEASES and column not in self._defaults:
            # The table may be older than the option: its "curve" may hold the points that are added to a grade.
            advice = f"give {column} a default at the top of the template"
            if column not in WHOLE_CARD_OPTIONS:
                advice += f', or write {column} = "{{{column}}}" in a box'
            warn(
                f"the column {column!r} is ignored; to use it as the option of that name, {advice}",
                code="column-ignored",
                column=column,
            )
            return False
        return not warn_if_other_data(column, cell)

    def cells_of_job(self, job: Job) -> dict[str, Any]:
        """Return the cells of a job from Python. If the template has only one column, the job may be just its cell."""
        if isinstance(job, Mapping):
            return {normalize_name(str(column)): cell for column, cell in job.items()}
        required_columns = self._template.required_columns
        if len(required_columns) > 1:
            raise validate.wrong_type("a job", job, f"a mapping of {', '.join(required_columns)}")
        return dict.fromkeys(required_columns, job)

    def _fill_card(self, options: Mapping[str, Any], cells: _RowCells) -> FilledCard:
        """Fill in all boxes. `options` has the written values that apply to every box."""
        template = self._template
        design = template.design
        if design is None:
            with problems_in(key="image"):
                path = fill_path_pattern(template.image_pattern, self._folder, cells.get_text)
                design = load_design(path, template.page_index)
        card = self._make_empty_card(design, options, cells.row)
        card.pictures.extend(self._fill_picture(box, cells, card) for box in template.pictures)
        card.codes.extend(_fill_code(box, cells, card) for box in template.codes)

        inherited = {
            name: value
            for name, value in options.items()
            if name not in card.options and name not in WHOLE_CARD_OPTIONS
        }
        for box_index, box in enumerate(template.boxes):
            option_columns = {name: column for name, column in box.option_columns.items() if cells.is_filled(column)}
            from_cells = {name: cells.values[column] for name, column in option_columns.items()}
            of_this_box = {**box.options, **from_cells}
            written_options = inherited | of_this_box
            if "region" not in written_options and "inset" not in of_this_box:
                written_options.pop("inset", None)  # An inset for the whole card is for those boxes that have a region.
            with problems_in(box=box.name), _naming_column_in_errors(option_columns):
                card.boxes.append(self._fill_text_box(box, box_index, written_options, cells, card))
        if not card.boxes:  # A line of metadata needs a text, so a card without one gets an empty box.
            card.boxes.append(FilledBox(name="", text="", options={}, at=(0, 0), anchor=None))
        return card

    def _make_empty_card(self, design: Design, options: Mapping[str, Any], row: int) -> FilledCard:
        """Return a card without boxes, with those options that apply to the card itself."""
        names = ["mode", "dpi", "background"]
        if not design.is_image:  # An image keeps its pixels, so there `scale` applies to the boxes instead.
            names.append("scale")
        card_options = {name: self._resolve_option(name, options[name], row) for name in names if name in options}
        card = FilledCard(design, card_options, boxes=[], pictures=[], codes=[])
        if "bleed" in options:
            horizontal_bleed, vertical_bleed = (
                validate.length("bleed", self._resolve_option("bleed", options["bleed"], row, dpi=dpi), 0)
                for dpi in _resolution_of(card) or (None, None)
            )
            if horizontal_bleed:  # A card without bleed must keep the digest that it had before this option existed.
                card.options["bleed"] = (horizontal_bleed, vertical_bleed)
        return card

    def _resolve_option(self, name: str, written: Any, row: int, *, box_id: str = "", dpi: float | None = None) -> Any:
        """Return an option's value as `layout` takes it: pick from its ranges, convert its lengths, and parse it.

        `box_id` makes the random choices differ between the boxes of a card.
        """
        with problems_in(key=name):
            if has_range(name, written):
                written = replace_ranges(name, written, seeded_random(self._seed, row, f"{name} {box_id}"))
            is_workbook_number = isinstance(written, str) and type(written) is not str
            if not is_workbook_number:  # Such a number has no unit, even if its format displays one.
                written = convert_paper_lengths(name, written, dpi)
            return option_from_cell(name, written, self._folder)

    def _fill_text_box(
        self, box: TextBox, box_index: int, written_options: Mapping[str, Any], cells: _RowCells, card: FilledCard
    ) -> FilledBox:
        dpi = _resolution_of(card)
        horizontal_dpi = dpi[0] if dpi else None  # Text is laid out in square units, which are as wide as a pixel.
        options = {
            name: self._resolve_option(name, written, cells.row, box_id=str(box_index), dpi=horizontal_dpi)
            for name, written in written_options.items()
        }
        # A cell with a line break would not fit into one line at any size.
        get_cell = cells.get_text_on_one_line if options.get("max_lines") == 1 else cells.get_text
        text = fill_pattern(box.pattern, get_cell)
        if options.get("direction", "auto") == "auto" and (direction := direction_from_cells(box.pattern, text)):
            options["direction"] = direction
        if self._font_pool and options.get("font") is None:
            random = seeded_random(self._seed, cells.row, f"font {box_index}")
            options["font"] = self._font_pool.pick_font(text, options, random)
        return FilledBox(box.name, text, options, at=card.design.parse_point(box.at, dpi), anchor=box.anchor)

    def _fill_picture(self, box: GraphicBox, cells: _RowCells, card: FilledCard) -> FilledPicture:
        first_column = next(iter(columns_in(box.pattern)), None)
        with problems_in_box(box.name, key="file", column=first_column):
            source = load_design(fill_path_pattern(box.pattern, self._folder, cells.get_text))
        dpi = _resolution_of(card)
        radius = convert_paper_lengths("radius", box.options.get("radius", 0), dpi[0] if dpi else None)
        options = box.options | {"radius": validate.length("radius", radius)}
        size = None if box.size is None else card.design.parse_point(box.size, dpi)
        return FilledPicture(box.name, source, at=card.design.parse_point(box.at, dpi), size=size, **options)

    def _resolution_warnings(self, design: Design) -> list[Message]:
        """Return a warning if the design is an image without a resolution, although its size on paper matters."""
        if not design.is_image or design.dpi or self._defaults.get("dpi"):
            return []
        longest_side = max(design.size)
        is_likely_size = self._format != "PDF" or longest_side <= _LONGEST_LIKELY_PAGE
        if is_likely_size and not has_paper_lengths(self._template, self._defaults):
            return []
        centimetres = round(longest_side / validate.UNITS["cm"])
        warning = Message(
            f"{quoted(design.path)} has no resolution, so a pixel counts as a point, and the card is "
            f"{centimetres} cm long. Give the template a line such as dpi = 300.",
            code="design-has-no-resolution",
            key="dpi",
            path=design.path,
            details={"centimetres": centimetres},
        )
        return [warning]

    def _empty_cell_warning(self, column: str) -> Message:
        first_use = self._template.required_columns[column]
        return Message(
            f"the cell under {column!r} is empty, which leaves a gap in the text",
            code="empty-cell",
            box=first_use.box,
            key=first_use.key,
            column=column,
        )


def _fill_code(box: GraphicBox, cells: _RowCells, card: FilledCard) -> FilledCode:
    dpi = _resolution_of(card)
    at = card.design.parse_point(box.at, dpi)
    side, _ = card.design.parse_point(box.size or "", dpi)
    return FilledCode(box.name, fill_plain_pattern(box.pattern, cells.get_text), at, side, **box.options)


def _find_file_name(cells: Mapping[str, Any]) -> str | None:
    for column in _FILE_NAME_COLUMNS:
        if name := _cell_to_text(column, cells.get(column)).strip():
            return name
    return None


@contextlib.contextmanager
def _naming_column_in_errors(columns_by_option: Mapping[str, str]) -> Iterator[None]:
    """Add the column to an error about an option whose value comes from a cell."""
    try:
        yield
    except Error as error:
        raise with_context(error, column=columns_by_option.get(error.key or "")) from None


def _resolution_of(card: FilledCard) -> Size | None:
    """Return the horizontal and vertical dots per inch, if the card's units are the pixels of an image."""
    if not card.design.is_image:
        return None
    dpi = card.options.get("dpi")
    return (dpi, dpi) if dpi else card.design.dpi


def _cell_to_text(column: str, cell: Any) -> str:
    """Convert a cell to text. From JSON or Python, it may be a number or a date. As in Excel, 2026.0 becomes 2026."""
    if cell is None or cell != cell:  # pandas uses NaN for an empty cell.
        return ""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    with problems_in(column=column):
        check_readable(column, cell)
        if isinstance(cell, _PRINTABLE_CELL_TYPES) or hasattr(cell, "__float__"):
            return validate.text(column, str(cell))
    raise InvalidTypeError(
        f"the cell under {column!r} must be a text, a number or a date, "
        f"not {validate.short_repr(cell)} ({type(cell).__name__})",
        code="invalid-cell",
        column=column,
        details={"value": validate.short_repr(cell), "type": type(cell).__name__},
    )
