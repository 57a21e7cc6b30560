"""Showing a function's options in its signature. They are defined once, in the TypedDict of its `**options`."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar, get_args

from .options import Options
from .style import DEFAULT_SIZE, Paint

_Function = TypeVar("_Function", bound=Callable[..., Any])


class NotGiven(int):
    """A default that can be told from the same number, given."""


NO_SCALE = NotGiven(1)
# An option that is not here is None by default. Colours stand as callers write them.
DEFAULTS: dict[str, Any] = {**Options._field_defaults, **Paint._field_defaults, "size": DEFAULT_SIZE, "tabs": None}
DEFAULTS |= {"color": "black", "stroke_color": "black", "highlight_padding": 0, "letter_spacing": 0, "word_spacing": 0}
DEFAULTS |= {"background": "white", "padding": 0, "scale": NO_SCALE, "clip": False, "angle": 0, "margin": 36}
DEFAULTS |= {"seed": 0, "bleed": 0}


def expand_options_in_signature(function: _Function) -> _Function:
    """For help(), inspect and the editors that ask a running program. tools/generate_signatures.py serves the rest."""
    *named, options = inspect.signature(function).parameters.values()
    [keywords] = get_args(options.annotation)
    taken = {parameter.name for parameter in named}
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=DEFAULTS.get(name))
        for name in keywords.__annotations__
        if name not in taken
    ]
    plain = [parameter.replace(annotation=parameter.empty) for parameter in named]
    function.__signature__ = inspect.Signature([*plain, *added])  # type: ignore[attr-defined]
    return function
