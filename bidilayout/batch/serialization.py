"""Preparing tasks for workers in other processes, which may not be able to open the same files.

A path or a family name means nothing on another machine. So fonts and masks are loaded here, and pickled as data.
"""

import os
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

from ..request.content import Span, Text
from ..request.regions import ELLIPSE
from ..request.style import STYLE_CHECKS, check_options
from ..support.image_loading import load_image_file
from ..typefaces import font_chain
from ..typefaces.font import is_pillow_font
from .tasks import Task, failure_message

_FACE_OPTIONS = ("font", "weight", "italic")  # These decide which faces are loaded.


def prepare_for_workers(tasks: Iterator[Task], executor: Executor) -> Iterator[Task]:
    """Return the tasks, with fonts and masks loaded if the executor's workers could not open them."""
    if type(executor) is ThreadPoolExecutor:
        return tasks
    # Any other kind of executor, even a subclass, may run on other machines.
    loader = _FileLoader(workers_are_local=type(executor) is ProcessPoolExecutor)
    return map(loader.load_for_task, tasks)


class _FileLoader:
    """Replaces the names of fonts and masks in a task with their data."""

    def __init__(self, *, workers_are_local: bool) -> None:
        self._workers_are_local = workers_are_local

    def load_for_task(self, task: Task) -> Task:
        """Return the task with its files loaded. If one cannot be loaded, return a task with that error."""
        try:
            if task.card:
                boxes = [
                    box._replace(
                        text=self._load_in_text(box.text, box.options), options=self._load_in_options(box.options)
                    )
                    for box in task.card.boxes
                ]
                return task._replace(card=task.card._replace(boxes=boxes))
            options = task.options
            if isinstance(task.text, str) and not self._must_load_font(options.get("font")) and "region" not in options:
                return task
            return task._replace(text=self._load_in_text(task.text, options), options=self._load_in_options(options))
        except Exception as error:
            return task.with_error(failure_message(error))

    def _must_load_font(self, font: object) -> bool:
        """Return whether this value of the option `font` must be sent as data."""
        if not self._workers_are_local:
            return bool(font)
        # Local processes can open the same files. But a pickled Pillow font may have no path to open.
        fonts = font if isinstance(font, list | tuple) else [font]
        return any(map(is_pillow_font, fonts))

    def _load_in_text(self, text: Text, inherited: Mapping[str, Any]) -> Text:
        """Return the text with the fonts of its spans loaded. `inherited` has the options that apply around it."""
        if isinstance(text, Span):
            style = self._load_in_options(text.style, inherited)
            content = self._load_in_text(text.text, {**inherited, **text.style})
            return Span(content, direction=text.direction, bidi=text.bidi, **style)
        if isinstance(text, list | tuple):
            return [self._load_in_text(part, inherited) for part in text]
        return text

    def _load_in_options(
        self, options: Mapping[str, Any], inherited: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        """Return the options with their mask loaded, and with loaded fonts if they affect the choice of faces."""
        loaded = dict(options)
        region = options.get("region")
        if not self._workers_are_local and isinstance(region, str | os.PathLike) and region not in ("", ELLIPSE):
            loaded["region"] = load_image_file(os.fspath(region))

        effective = {**(inherited or {}), **options}
        font = effective.get("font")
        if hasattr(font, "layout_options"):  # A font from `truetype` pickles its data and its options itself.
            return loaded
        if not self._must_load_font(font) or options.keys().isdisjoint(_FACE_OPTIONS):
            return loaded
        checked = check_options({name: effective[name] for name in _FACE_OPTIONS if name in effective}, STYLE_CHECKS)
        chain = font_chain(
            checked["font"],
            fallback="none",
            weight=checked.get("weight"),
            italic=checked.get("italic"),
            variations=(),
            language=None,
        )
        loaded["font"] = list(chain.requested)
        if "size" in checked and "font" in options:  # A Pillow font has a size, which would otherwise be lost.
            loaded.setdefault("size", checked["size"])
        return loaded
