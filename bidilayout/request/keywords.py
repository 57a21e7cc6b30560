"""Show each option of a public function in its signature and in its docstring.

The options are declared once, in a TypedDict, and a function takes them as `**options`. By itself, `help()` would
show only `**options`. The decorators here serve `help()`, `inspect` and the editors that ask a running program. For
type checkers and other editors, tools/generate_signatures.py writes their results to a file.

Passing a default that a signature shows must be the same as leaving the option out. So an option whose default depends
on another argument shows None. An option that inherits its value shows `<inherited>`, since None is a value of many
options. The file for editors can only write `...` there, so that means the same.
"""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, get_args

from .option_descriptions import DESCRIPTIONS
from .options import Options
from .style import Paint

_Function = TypeVar("_Function", bound=Callable[..., Any])

# In a docstring, a line with this text stands for all options that the docstring does not describe itself.
_PLACEHOLDER = "{options}"


class _Inherited:
    """The default that a signature shows for an option that inherits its value."""

    def __repr__(self) -> str:
        return "<inherited>"


INHERITED = _Inherited()

# The default that a signature shows for each option. An option that is not listed has the default None.
DEFAULTS: dict[str, Any] = {
    **Options._field_defaults,
    **Paint._field_defaults,
    # Options of the text that are missing above, or that callers write differently from their checked form.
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
    "clip": False,
    "angle": 0,
    "margin": 36,
    "seed": 0,
    "bleed": 0,
}


def expand_options_in_signature(function: _Function) -> _Function:
    """Decorate a function that ends with `**options: Unpack[SomeTypedDict]`, to list and describe each option."""
    return _expand_options(function, DEFAULTS.get)


def expand_options_with_defaults(**defaults: object) -> Callable[[_Function], _Function]:
    """Return such a decorator for a function in which some options have other defaults than in `layout`."""
    return lambda function: _expand_options(function, (DEFAULTS | defaults).get)


def expand_inherited_options(function: _Function) -> _Function:
    """Decorate a function whose options inherit their values. It must call `without_inherited`."""
    return _expand_options(function, lambda name: INHERITED)


def without_inherited(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options without those that ask to inherit their value."""
    return {name: value for name, value in options.items() if value is not INHERITED and value is not ...}


def _expand_options(function: _Function, default_of: Callable[[str], object]) -> _Function:
    *named_parameters, options_parameter = inspect.signature(function).parameters.values()
    [options_type] = get_args(options_parameter.annotation)
    existing_names = {parameter.name for parameter in named_parameters}
    option_parameters = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default_of(name))
        for name in sorted(options_type.__annotations__, key=list(DESCRIPTIONS).index)
        if name not in existing_names
    ]
    without_annotations = [parameter.replace(annotation=parameter.empty) for parameter in named_parameters]
    signature = inspect.Signature([*without_annotations, *option_parameters])
    function.__signature__ = signature  # type: ignore[attr-defined]
    return describe_options(function)


def describe_options(function: _Function) -> _Function:
    """Decorate a function or a class, to replace the line `{options}` of its docstring with their descriptions."""
    before, placeholder, after = (function.__doc__ or "").partition(_PLACEHOLDER)  # `python -OO` has no docstrings.
    if not placeholder:
        return function
    new_entry = before[before.rindex("\n") :]  # a newline, and the indentation of the placeholder
    new_line = new_entry + "    "
    entries = []
    for name, parameter in inspect.signature(function).parameters.items():
        if name not in DESCRIPTIONS or f"{new_entry}{name}: " in before:
            continue
        description = DESCRIPTIONS[name]
        entry = f"{name}: {new_line.join(description.meaning)}"
        if parameter.default is not INHERITED:
            entry += f"{new_line}Default: {description.default}."
        entries.append(entry)
    function.__doc__ = before + new_entry.join(entries) + after
    return function
