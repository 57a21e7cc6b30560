"""Show each option of a public function as a keyword in its signature.

The options are declared once, in a TypedDict, and a function takes them as `**options`. By itself, `help()` would
show only `**options`.
"""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar, get_args

from .options import Options
from .style import DEFAULT_SIZE, Paint

_Function = TypeVar("_Function", bound=Callable[..., Any])


class NotGiven(int):
    """A number for use as a default. Its type shows that the caller did not pass the same number."""


NO_SCALE = NotGiven(1)

# The default that a signature shows for each option. An option that is not listed has the default None.
DEFAULTS: dict[str, Any] = {
    **Options._field_defaults,
    **Paint._field_defaults,
    # Options of the text that are missing above, or that callers write differently from their checked form.
    "size": DEFAULT_SIZE,
    "tabs": None,
    "color": "black",
    "stroke_color": "black",
    "highlight_padding": 0,
    "letter_spacing": 0,
    "word_spacing": 0,
    "nowrap": False,
    "baseline_shift": 0,
    # Options of images, pages and batches.
    "background": "white",
    "padding": 0,
    "scale": NO_SCALE,
    "clip": False,
    "angle": 0,
    "margin": 36,
    "seed": 0,
    "bleed": 0,
}


def expand_options_in_signature(function: _Function) -> _Function:
    """Decorate a function whose last parameter is `**options: Unpack[SomeTypedDict]`, to list each option instead.

    This serves `help()`, `inspect` and the editors that ask a running program. For type checkers and other editors,
    tools/generate_signatures.py writes the same signatures to a file.
    """
    *named_parameters, options_parameter = inspect.signature(function).parameters.values()
    [options_type] = get_args(options_parameter.annotation)
    existing_names = {parameter.name for parameter in named_parameters}
    option_parameters = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=DEFAULTS.get(name))
        for name in options_type.__annotations__
        if name not in existing_names
    ]
    without_annotations = [parameter.replace(annotation=parameter.empty) for parameter in named_parameters]
    signature = inspect.Signature([*without_annotations, *option_parameters])
    function.__signature__ = signature  # type: ignore[attr-defined]
    return function
