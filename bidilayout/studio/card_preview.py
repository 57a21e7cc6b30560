"""A card as the page shows it."""

import os
from typing import Any

from ..batch.cards.card_page import FilledCard, draw_card
from ..batch.cards.templates import Template, parse_template
from ..batch.config import BatchConfig
from ..batch.tasks import Task, without_name_warnings
from ..page.model import PageModel
from ..raster.image_formats import encode_image
from ..raster.page_encoding import encode_raster_page
from ..raster.page_pixels import to_image
from ..support import validate
from ..support.errors import Error, InvalidValueError, Message, collecting_warnings, fields_of, message_of
from .template_editing import edited
from .text_inspection import data_url
from .workspace import Workspace, described


def template_in(workspace: Workspace, request: dict[str, Any]) -> Template:
    """From the very text that would be saved."""
    text = edited(request["source"], request["document"])
    return parse_template(text, os.path.join(workspace.folder, "card.toml"), "the template", may_be_empty=True)


def _card(plan: BatchConfig, jobs: list[Task], index: int) -> tuple[FilledCard, list[Message]]:
    task = plan.make_task(index + 1, jobs[index])
    if task.error:
        raise InvalidValueError(task.error, **fields_of(task.error))
    assert task.card is not None
    return task.card, list(task.warnings)


def shown(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    """If only this row fails, the answer still tells of the others."""
    with collecting_warnings() as warnings:
        template = template_in(workspace, request)
        plan, jobs = BatchConfig("pdf", {"template": template}), workspace.jobs(template)
        rows = [index for index, job in enumerate(jobs) if not job.is_hidden]
        if not rows:
            raise InvalidValueError("all rows of the table are hidden")
        place = min(validate.integer("row", request["row"]), len(rows) - 1)
        answer: dict[str, Any] = {"row": place, "rows": len(rows), "line": jobs[rows[place]].line}
        try:
            card, own = _card(plan, jobs, rows[place])
            page, _, outlines, _ = draw_card(card, "PDF")
            width, height = (validate.number("the room", side, 50, 4000) for side in request["room"])
            picture = _png(page.at_zoom(min(width / page.area.right, height / page.area.bottom)))
        except Error as error:
            return answer | {"error": described(message_of(error))}
    places = {box.name: box.at for box in card.boxes} | {box.name: box.at for box in card.pictures}
    places |= {box.name: box.at for box in card.codes}
    return answer | {
        "picture": data_url(picture),
        "size": page.area[2:],
        "isInPixels": card.design.is_image,
        "points": page.points_per_unit,  # in a unit, across and down
        "boxes": {key: {"rect": rect, "at": places[key]} for key, rect in outlines.items()},
        "warnings": list(map(described, without_name_warnings(dict.fromkeys([*own, *warnings])))),
    }


def _png(page: PageModel) -> bytes:
    page.mode = None  # a screen has no CMYK
    if page.background:
        return encode_raster_page(page, "PNG")[0]
    return encode_image(to_image(page).convert("RGBA"), "PNG", compress_quickly=True)


def scanned(workspace: Workspace, request: dict[str, Any]) -> dict[str, list[int]]:
    """The places of the longest rows, or of those that have a warning or fail."""
    with collecting_warnings() as warnings:
        template = template_in(workspace, request)
        plan, jobs = BatchConfig("pdf", {"template": template}), workspace.jobs(template)
        rows = [index for index, job in enumerate(jobs) if not job.is_hidden]
        if request["kind"] == "longest":
            assert plan.filler is not None
            return {"rows": list(map(rows.index, plan.filler.longest_rows(jobs)))}
        found = []
        for place, index in enumerate(rows):
            warnings.clear()
            try:
                card, own = _card(plan, jobs, index)
                draw_card(card, "PDF")
            except Error as error:
                own = [message_of(error)]
            if warnings or without_name_warnings(own):
                found.append(place)
    return {"rows": found}
