"""The server's side of the Text view: the image of a text, the geometry for its overlays, and what lint finds in it.

Every request holds the `text`, and its `options` as strings, written as they would be on the command line.
"""

import io
from bisect import bisect_right
from typing import Any, NamedTuple

from ..api.functions import split_image_options
from ..api.layout import Layout
from ..block.block import Block
from ..block.building import build_block
from ..block.views import line_views
from ..checks.ordering_trace import explain
from ..checks.reasons import reasons_for
from ..lines.opportunities import word_break_opportunities
from ..linting.findings import lint
from ..page.output_settings import output_settings_of
from ..raster.image_formats import encode_image
from ..readers.cell_values import option_from_cell
from ..readers.option_table import IMAGE_OPTIONS
from ..request.options import resolve_options
from ..support import validate
from ..support.errors import LimitError, collecting_warnings
from ..typefaces.families import family_styles
from ..ucd import describe
from .answers import errors_at_field, message_as_dict, png_data_url
from .code_snippets import command_snippet, python_snippet
from .workspace import Workspace

_MAX_TEXT_LENGTH = 5000
_MAX_PREVIEW_PIXELS = 16_000_000
_MAX_ZOOM = 8


class _TextRequest(NamedTuple):
    text: str
    layout_options: dict[str, Any]
    image_options: dict[str, Any]


def _parse_request(workspace: Workspace, request: dict[str, Any]) -> _TextRequest:
    """Return the text and the parsed options of a request."""
    text = validate.text("text", request["text"])
    if len(text) > _MAX_TEXT_LENGTH:
        raise LimitError(
            f"the studio shows at most {_MAX_TEXT_LENGTH:,} characters; `bidilayout render` takes more",
            code="text-too-long",
            key="text",
            details={"limit": _MAX_TEXT_LENGTH},
        )
    options = {name: _parse_option(workspace, name, written) for name, written in request["options"].items()}
    layout_options, image_options = split_image_options(options)
    return _TextRequest(text, layout_options, image_options)


def _parse_option(workspace: Workspace, name: str, written_value: str) -> Any:
    """Return the value of one option. It is checked by itself, so that an error can be shown at its field."""
    with errors_at_field(name), collecting_warnings():
        value: Any
        if name == "font" and written_value in workspace.uploaded_fonts:
            value = workspace.uploaded_fonts[written_value]
        else:
            value = option_from_cell(name, written_value, workspace.folder)
        if name in IMAGE_OPTIONS:
            output_settings_of({name: value})
        else:
            resolve_options({name: value})
    return value


def list_font_families() -> list[str]:
    """Return the names of the bundled and the installed font families."""
    return [family for family, _, _ in family_styles(with_installed=True)]


def preview_text(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    """Render the text at the request's `zoom`, and return all that the Text view shows about it.

    All geometry is in the pixels of the layout, whatever the zoom is.
    """
    text, layout_options, image_options = _parse_request(workspace, request)
    with collecting_warnings() as warnings:
        block = build_block(text, layout_options)
        layout = Layout(block)
        scale = min(validate.positive("zoom", request["zoom"], _MAX_ZOOM), _largest_scale(layout))
        image = layout.to_image(**(image_options | {"scale": scale}))
    origin_x, origin_y = image.info["origin"]
    findings = lint(text, layout_options.get("direction", "auto"))
    return {
        "image": png_data_url(encode_image(image, "PNG", compress_quickly=True)),
        "viewBox": [-origin_x / scale, -origin_y / scale, image.width / scale, image.height / scale],
        "layoutSize": [layout.width, layout.height],
        "cells": _describe_cells(block),
        "runs": _describe_runs(block),
        "breaks": [layout.caret(index, "before") for index in _visible_break_indices(text, block)],
        "findings": [finding.to_dict() for finding in findings],
        # Text in visual order is among the findings of lint already.
        "warnings": [
            message_as_dict(warning) for warning in dict.fromkeys(warnings) if warning.code != "visual-order-text"
        ],
        "python": python_snippet(text, layout_options | image_options, request["options"]),
        "command": command_snippet(text, request["options"]),
    }


def _largest_scale(layout: Layout) -> float:
    """Return the scale at which the layout's image has the most pixels that a preview may have."""
    left, top, right, bottom = layout.ink_bounds
    width = max(right - left, layout.width, 1)
    height = max(bottom - top, layout.height, 1)
    return float((_MAX_PREVIEW_PIXELS / (width * height)) ** 0.5)


def _describe_cells(block: Block) -> list[dict[str, Any]]:
    """Return the first index, the rectangle, the bidi level and the method of mirroring of each grapheme."""
    cells = []
    for line_index in range(len(block.lines)):
        for cell in block.cells(line_index):
            if cell.start >= cell.end:  # It stands for no character of the text, as an added hyphen does.
                continue
            mirror_methods = (block.table.mirrors[row] for row in cell.rows)
            cells.append(
                {
                    "start": cell.start,
                    "rect": block.rect_on_line(line_index, cell.left, cell.right),
                    "level": cell.run.shaped.level,
                    "mirror": next((method for method in mirror_methods if method), None),
                }
            )
    return cells


def _describe_runs(block: Block) -> list[dict[str, Any]]:
    """Return the rectangle and the font of each run that has a width."""
    return [
        {"rect": block.rect_on_line(line_index, run.x, run.x + run.width), "font": run.font.name}
        for line_index, line in enumerate(line_views(block))
        for run in line.runs
        if run.width
    ]


def _visible_break_indices(text: str, block: Block) -> list[int]:
    """Return the indices at which a line may break, in the part of the text that is shown."""
    indices = word_break_opportunities(text)[:-1]  # The last one is the end of the text.
    return [index for index in indices if index <= block.lines[-1].end]


def explain_character(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    """Return the name and the font of the character at the request's `index`, and the reasons for its position."""
    text, layout_options, _ = _parse_request(workspace, request)
    with collecting_warnings():
        block, entries = explain(text, layout_options)
    entry = entries[validate.integer("index", request["index"], 0, len(entries) - 1)]
    # The character belongs to the last run of its line that starts at or before it.
    shaped_runs = sorted((run.shaped for run in block.table.runs_on(entry.line)), key=lambda run: run.start)
    run = shaped_runs[bisect_right(shaped_runs, entry.index, key=lambda run: run.start) - 1]
    return {
        "name": describe(entry.character),
        "font": run.item.font.name,
        "reasons": reasons_for(entry, block.lines[entry.line].level),
    }


def render_download(workspace: Workspace, request: dict[str, Any]) -> bytes:
    """Return the text as a file in the request's `format`."""
    text, layout_options, image_options = _parse_request(workspace, request)
    format = validate.choice("format", request["format"], ("png", "svg", "pdf"))
    buffer = io.BytesIO()
    with collecting_warnings():
        Layout(build_block(text, layout_options)).save(buffer, format, **image_options)
    return buffer.getvalue()
