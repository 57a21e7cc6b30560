"""Tasks for workers on other machines: fonts travel as data, not as paths or names."""

from collections.abc import Mapping
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

from ..content import Span, Text
from ..errors import Error
from ..style import STYLE_CHECKS, check_options
from ..typefaces import font_chain
from .jobs import Task


def shares_our_disk(executor: Executor) -> bool:
    return type(executor) in (ProcessPoolExecutor, ThreadPoolExecutor)


def made_portable(task: Task) -> Task:
    try:
        return task._replace(text=_text(task.text, task.options), options=_with_fonts(task.options, task.options))
    except Error as error:
        return Task(task.row, task.line, task.file_name, error=str(error))


def _with_fonts(own: Mapping[str, Any], inherited: Mapping[str, Any]) -> dict[str, Any]:
    """`own` with loaded fonts, wherever it has a say in which faces are chosen."""
    if inherited.get("font") is None or own.keys().isdisjoint(("font", "weight", "italic")):
        return dict(own)
    checked = check_options(
        {name: inherited[name] for name in ("font", "weight", "italic") if name in inherited}, STYLE_CHECKS
    )
    fonts = font_chain(checked["font"], "none", checked.get("weight"), checked.get("italic"), (), None).given
    size = {"size": checked["size"]} if "size" in checked and "font" in own else {}  # a Pillow font's
    return {**size, **own, "font": list(fonts)}


def _text(text: Text, inherited: Mapping[str, Any]) -> Text:
    if isinstance(text, Span):
        inner = {**inherited, **text.style}
        return Span(
            _text(text.text, inner),
            direction=text.direction,
            bidi=text.bidi,
            **_with_fonts(text.style, inner),
        )
    return [_text(part, inherited) for part in text] if isinstance(text, list | tuple) else text
