"""A text as the page shows it: its picture, what lies over that, and what lint says."""

import base64
import io
import json
import os
import shlex
from bisect import bisect_right
from typing import Any

from ..api.functions import split_image_options
from ..api.layout import Layout
from ..bidi.classes import CONTROLS
from ..block.block import Block
from ..block.building import build_block
from ..block.views import line_views
from ..checks.ordering_trace import explain
from ..checks.reasons import reasons_for
from ..lines.opportunities import word_break_opportunities
from ..linting.findings import TITLES, lint
from ..page.output_settings import output_settings_of
from ..raster.image_formats import encode_image
from ..readers.cell_values import option_from_cell
from ..readers.option_table import IMAGE_OPTIONS
from ..request.options import resolve_options
from ..support import validate
from ..support.errors import LimitError, collecting_warnings
from ..typefaces.families import family_styles
from ..ucd import is_invisible
from .workspace import Workspace, at_field

LONGEST_TEXT = 5000
_MOST_PIXELS = 16_000_000


def families() -> list[str]:
    return [name for name, _, _ in family_styles(with_installed=True)]


def data_url(png: bytes) -> str:
    return "data:image/png;base64," + base64.b64encode(png).decode()


def _read(workspace: Workspace, request: dict[str, Any]) -> tuple[str, dict[str, Any], dict[str, Any]]:
    """The text, and the options of the layout and of the picture. They come as they are written in flags."""
    text, options = validate.text("text", request["text"]), {}
    if len(text) > LONGEST_TEXT:
        raise LimitError(
            f"the studio shows at most {LONGEST_TEXT:,} characters; `bidilayout render` takes more", key="text"
        )
    for name, written in request["options"].items():
        with at_field(name), collecting_warnings():
            dropped = workspace.fonts.get(written) if name == "font" else None
            options[name] = dropped or option_from_cell(name, written, workspace.folder)
            (output_settings_of if name in IMAGE_OPTIONS else resolve_options)({name: options[name]})
    return text, *split_image_options(options)


def shown(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    text, options, image_options = _read(workspace, request)
    with collecting_warnings() as warnings:
        laid_out = Layout(block := build_block(text, options))
        left, top, right, bottom = laid_out.ink_bounds
        area = max(right - left, laid_out.width, 1) * max(bottom - top, laid_out.height, 1)
        scale = min(validate.positive("zoom", request["zoom"], 8), (_MOST_PIXELS / area) ** 0.5)
        image = laid_out.to_image(**image_options | {"scale": scale})
    x, y = image.info["origin"]
    findings = lint(text, options.get("direction", "auto"))
    return {
        "picture": data_url(encode_image(image, "PNG", compress_quickly=True)),
        "frame": [-x / scale, -y / scale, image.width / scale, image.height / scale],
        "box": [laid_out.width, laid_out.height],
        "cells": _cells(block),
        "runs": _runs(block),
        "breaks": [
            laid_out.caret(end, "before") for end in word_break_opportunities(text)[:-1] if end <= block.lines[-1].end
        ],
        "findings": [own.to_dict() | {"title": TITLES[own.kind]} for own in findings],
        "warnings": [own for own in dict.fromkeys(warnings) if own.code != "visual-order-text"],
        "python": _python(text, request["options"], options | image_options),
        "command": _command(text, request["options"]),
    }


def _cells(block: Block) -> list[dict[str, Any]]:
    return [
        {
            "start": cell.start,
            "rect": block.rect_on_line(line, cell.left, cell.right),
            "level": cell.run.shaped.level,
            "mirror": next(filter(None, (block.table.mirrors[row] for row in cell.rows)), None),
        }
        for line in range(len(block.lines))
        for cell in block.cells(line)
        if cell.start < cell.end
    ]


def _runs(block: Block) -> list[dict[str, Any]]:
    return [
        {"rect": block.rect_on_line(number, run.x, run.x + run.width), "font": run.font.name}
        for number, line in enumerate(line_views(block))
        for run in line.runs
        if run.width
    ]


def _python(text: str, written: dict[str, str], options: dict[str, Any]) -> str:
    arguments = [_literal(text)]
    for name, value in options.items():
        if name == "tailoring":
            given = [f"{key}={own!r}" for key, own in vars(value).items() if own != getattr(type(value)(), key)]
            arguments.append(f"tailoring=bl.Tailoring({', '.join(given)})")
        elif name == "font":
            arguments.append(f"font={_literal(value if isinstance(value, str) else written[name])}")
        else:
            arguments.append(f"{name}={value:g}" if isinstance(value, float) else f"{name}={value!r}")
    call = ", ".join(["text", *arguments[1:]])
    return f'import bidilayout as bl\n\ntext = {arguments[0]}\nbl.render({call}).save("text.png")\n'


def _literal(text: str) -> str:
    """Invisible characters are escapes, so that none is lost or reorders the program."""
    literal = json.dumps(text, ensure_ascii=False)
    return "".join(
        ascii(own)[1:-1] if own in CONTROLS or is_invisible(own) or not own.isprintable() else own for own in literal
    )


def _command(text: str, written: dict[str, str]) -> str:
    words = ["bidilayout", "render", *(f"--{name.replace('_', '-')}={value}" for name, value in written.items())]
    words += ["-o", "text.png", "--", text]
    if os.name != "nt":
        return shlex.join(words)
    return "& " + " ".join(
        "'" + word.replace("'", "''").replace("\u2019", "\u2019" * 2).replace("\u2018", "\u2018" * 2) + "'"
        for word in words
    )  # for PowerShell


def why(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    text, options, _ = _read(workspace, request)
    with collecting_warnings():
        block, characters = explain(text, options)
    own = characters[validate.integer("index", request["index"], 0, len(characters) - 1)]
    runs = sorted(block.table.runs_on(own.line), key=lambda run: run.shaped.start)
    run = runs[bisect_right(runs, own.index, key=lambda run: run.shaped.start) - 1]
    return {
        "name": f"U+{ord(own.character):04X} {own.name}",
        "font": run.shaped.item.font.name,
        "reasons": reasons_for(own, block.lines[own.line].level),
    }


def download(workspace: Workspace, request: dict[str, Any]) -> bytes:
    text, options, image_options = _read(workspace, request)
    format = validate.choice("format", request["format"], ("png", "svg", "pdf"))
    with collecting_warnings():
        Layout(build_block(text, options)).save(file := io.BytesIO(), format, **image_options)
    return file.getvalue()
