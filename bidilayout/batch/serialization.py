"""Tasks for workers in other processes: fonts and masks travel as data, not as paths or names."""

import os
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

from ..request.content import Span, Text
from ..request.regions import ELLIPSE
from ..request.style import STYLE_CHECKS, check_options
from ..support.image_loading import load_image_file
from ..typefaces import font_chain
from ..typefaces.font import is_pillow_font
from .tasks import Task, failure_message

_Test = Callable[[object], bool]  # whether the value of `font` must travel as data


def made_portable(tasks: Iterator[Task], executor: Executor) -> Iterator[Task]:
    if type(executor) is ThreadPoolExecutor:
        return tasks
    # Local processes can open our files, but Pillow's pickled fonts may name none.
    return (_task(task, _has_pillow_font if type(executor) is ProcessPoolExecutor else bool) for task in tasks)


def _has_pillow_font(font: object) -> bool:
    return any(map(is_pillow_font, font if isinstance(font, list | tuple) else [font]))


def _task(task: Task, travels: _Test) -> Task:
    options = task.options
    try:
        if card := task.card:
            boxes = [
                box._replace(
                    text=_text(box.text, box.options, travels), options=_with_files(box.options, box.options, travels)
                )
                for box in card.boxes
            ]
            return task._replace(card=card._replace(boxes=boxes))
        if isinstance(task.text, str) and not travels(options.get("font")) and "region" not in options:
            return task
        return task._replace(text=_text(task.text, options, travels), options=_with_files(options, options, travels))
    except Exception as error:
        return task.failed(failure_message(error))


def _with_files(own: Mapping[str, Any], inherited: Mapping[str, Any], travels: _Test) -> dict[str, Any]:
    """`own` with its mask opened, and with loaded fonts wherever it has a say in which faces are chosen."""
    region = own.get("region")
    if isinstance(region, str | os.PathLike) and region != ELLIPSE and travels(region):
        own = {**own, "region": load_image_file(os.fspath(region))}
    if hasattr(inherited.get("font"), "layout_options"):  # one from `truetype` travels whole, with its options
        return dict(own)
    if not travels(inherited.get("font")) or own.keys().isdisjoint(("font", "weight", "italic")):
        return dict(own)
    checked = check_options(
        {name: inherited[name] for name in ("font", "weight", "italic") if name in inherited}, STYLE_CHECKS
    )
    fonts = font_chain(checked["font"], "none", checked.get("weight"), checked.get("italic"), (), None).requested
    size = {"size": checked["size"]} if "size" in checked and "font" in own else {}  # a Pillow font's
    return {**size, **own, "font": list(fonts)}


def _text(text: Text, inherited: Mapping[str, Any], travels: _Test) -> Text:
    if isinstance(text, Span):
        inner = {**inherited, **text.style}
        style = _with_files(text.style, inner, travels)
        return Span(_text(text.text, inner, travels), direction=text.direction, bidi=text.bidi, **style)
    return [_text(part, inherited, travels) for part in text] if isinstance(text, list | tuple) else text
