"""A card as the page shows it."""

import os
from typing import Any

from ..batch.cards.drawing import Card, drawn
from ..batch.cards.templates import Template, template_of
from ..batch.jobs import Task, without_name_warnings
from ..batch.plans import Plan
from ..page.model import Page
from ..raster.encoding import encode
from ..raster.files import image_file
from ..raster.images import to_image
from ..support import validate
from ..support.errors import Error, InvalidValueError, Message, collecting_warnings, fields_of, message_of
from .documents import edited
from .texts import data_url
from .workspace import Workspace, described


def template_in(workspace: Workspace, request: dict[str, Any]) -> Template:
    """From the very text that would be saved."""
    text = edited(request["source"], request["document"])
    return template_of(text, os.path.join(workspace.folder, "card.toml"), "the template", may_be_empty=True)


def _card(plan: Plan, jobs: list[Task], index: int) -> tuple[Card, list[Message]]:
    task = plan.task_of(index + 1, jobs[index])
    if task.error:
        raise InvalidValueError(task.error, **fields_of(task.error))
    assert task.card is not None
    return task.card, list(task.warnings)


def shown(workspace: Workspace, request: dict[str, Any]) -> dict[str, Any]:
    """If only this row fails, the answer still tells of the others."""
    with collecting_warnings() as warnings:
        template = template_in(workspace, request)
        plan, jobs = Plan("pdf", {"template": template}), workspace.jobs(template)
        rows = [index for index, job in enumerate(jobs) if not job.is_left_out]
        if not rows:
            raise InvalidValueError("all rows of the table are hidden")
        place = min(validate.integer("row", request["row"]), len(rows) - 1)
        answer: dict[str, Any] = {"row": place, "rows": len(rows), "line": jobs[rows[place]].line}
        try:
            card, own = _card(plan, jobs, rows[place])
            page, _, outlines, _ = drawn(card, "PDF")
            width, height = (validate.number("the room", side, 50, 4000) for side in request["room"])
            picture = _png(page.at_zoom(min(width / page.area.right, height / page.area.bottom)))
        except Error as error:
            return answer | {"error": described(message_of(error))}
    places = {box.key: box.at for box in card.boxes} | {box.key: box.at for box in card.pictures}
    places |= {box.key: box.at for box in card.codes}
    return answer | {
        "picture": data_url(picture),
        "size": page.area[2:],
        "isInPixels": card.design.is_picture,
        "points": page.points,  # in a unit, across and down
        "boxes": {key: {"rect": rect, "at": places[key]} for key, rect in outlines.items()},
        "warnings": list(map(described, without_name_warnings(dict.fromkeys([*own, *warnings])))),
    }


def _png(page: Page) -> bytes:
    page.mode = None  # a screen has no CMYK
    if page.ground:
        return image_file(page, "PNG")[0]
    return encode(to_image(page).convert("RGBA"), "PNG", is_hasty=True)


def scanned(workspace: Workspace, request: dict[str, Any]) -> dict[str, list[int]]:
    """The places of the longest rows, or of those that have a warning or fail."""
    with collecting_warnings() as warnings:
        template = template_in(workspace, request)
        plan, jobs = Plan("pdf", {"template": template}), workspace.jobs(template)
        rows = [index for index, job in enumerate(jobs) if not job.is_left_out]
        if request["kind"] == "longest":
            assert plan.form is not None
            return {"rows": list(map(rows.index, plan.form.longest_rows(jobs)))}
        found = []
        for place, index in enumerate(rows):
            warnings.clear()
            try:
                card, own = _card(plan, jobs, index)
                drawn(card, "PDF")
            except Error as error:
                own = [message_of(error)]
            if warnings or without_name_warnings(own):
                found.append(place)
    return {"rows": found}
