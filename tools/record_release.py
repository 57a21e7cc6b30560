"""Record what a release promises, so that tests/release/ can hold all later releases to it.

python tools/record_release.py NAME

Run it with a Python in which that release is installed. It writes tests/release/stored/NAME/.
tools/record_layouts.py adds the release's lines and positions to that folder.

The tests repeat the jobs below, so a job and its input files never change. Add a new job instead.
"""

import argparse
import dataclasses
import importlib
import inspect
import json
import sys
import typing
from pathlib import Path

from PIL.ImageFont import FreeTypeFont

import bidilayout as bl
from bidilayout import cli

STORED = Path(__file__).resolve().parent.parent / "tests/release/stored"
ARABIC_HOUSE = "بيت"
ARABIC_BIG = "كبير"
ARABIC_NO = "لا"
HEBREW_HELLO = "שלום"
HEBREW_WORLD = "עולם"
HEBREW_NAME = "נועה"
HEBREW_COURSE = "רקמה"
TEXT = [f"{ARABIC_HOUSE} (ab) 12\n", bl.Span(HEBREW_HELLO, color="red", underline=True), " office"]
OPTIONS = {"font": str(STORED.parent.parent / "fonts/DejaVuSans.ttf"), "size": 20, "width": 90, "fallback": "none"}
JOBS = [
    {"text": TEXT, "name": "spans"},
    f"{HEBREW_HELLO} (1)",
    {"text": ARABIC_NO, "size": 31.5, "shadow": bl.Shadow(1, 1)},
]
INPUTS = STORED / "inputs-2"
PEOPLE = [{"name": "Dana", "photo": "wide.png"}, {"name": HEBREW_NAME, "photo": "tall.jpg"}]
# The tests also resume these batch folders. Each name has the jobs and the options that wrote its folder.
FOLDERS = {
    "training": (
        [f"{ARABIC_HOUSE} {ARABIC_BIG} (ab) 12", f"{HEBREW_HELLO} {HEBREW_WORLD}"],
        OPTIONS | {"split": "words", "labels": "tesseract,paddle,easyocr,doctr", "size": "14..20", "seed": 5},
    ),
    "cards": (
        [
            {"name": "Dana", "course": "C++", "serial": "0001"},
            {"name": HEBREW_NAME, "course": HEBREW_COURSE, "serial": "0002"},
        ],
        {"template": str(STORED / "card-1.toml")},
    ),
    "badges": (PEOPLE, {"template": str(INPUTS / "badge.toml")}),
    "certificates": (PEOPLE, {"template": str(INPUTS / "certificate.toml")}),
    "certificates-pdf": (PEOPLE, {"template": str(INPUTS / "certificate.toml"), "format": "pdf"}),
}


def describe_parameters(function) -> dict[str, list[object]]:
    """Return [position, default] for each parameter. A keyword-only one has no position. `**options` is spelled out."""
    parameters: dict[str, list[object]] = {}
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.VAR_KEYWORD:
            for options in typing.get_args(parameter.annotation):
                parameters |= {name: [None, None] for name in sorted(options.__optional_keys__)}
        else:
            has_plain_default = parameter.default is not parameter.empty and not callable(parameter.default)
            default = parameter.default if has_plain_default else None
            is_keyword_only = parameter.kind is parameter.KEYWORD_ONLY
            parameters[parameter.name] = [None if is_keyword_only else position, repr(default)]
    return parameters


def describe_object(value: object) -> dict[str, object]:
    """Return the parameters of a function, or the public members and the bases of a class."""
    if not inspect.isclass(value):
        return {"parameters": describe_parameters(value)} if inspect.isfunction(value) else {}
    names = [name for name in dir(value) if not name.startswith("_") and not hasattr(Exception, name)]
    description: dict[str, object] = {
        "members": {name: describe_object(getattr(value, name)) for name in names},
        "bases": [
            base.__name__ for base in value.__mro__ if base.__module__ == "builtins" or hasattr(bl, base.__name__)
        ],
    }
    # The constructor is promised only for the classes that users create themselves.
    if hasattr(value, "_fields") or dataclasses.is_dataclass(value) or value in (bl.Font, bl.Span, bl.Inline, bl.Page):
        description["parameters"] = describe_parameters(value)
    return description


def describe_flags(command: str) -> dict[str, object]:
    """Return the default and the choices of each argument of a command."""
    parser = argparse.ArgumentParser()
    importlib.import_module(f"bidilayout.cli.{command}").add_arguments(parser)
    return {
        name: {
            "default": action.default,
            "is_switch": action.nargs == 0,
            "choices": dict.fromkeys(action.choices or ()),
        }
        for action in parser._actions
        for name in action.option_strings or [action.dest]
    }


def flowable_methods() -> dict[str, object]:
    """Return the methods through which ReportLab uses a flowable, whose class has no public name."""
    flowable = bl.flowable("text")
    return {name: callable(getattr(flowable, name, None)) for name in ("wrap", "split", "minWidth", "drawOn")}


def pillow_font_members() -> dict[str, object]:
    """Return the methods of Pillow's font that the result of `truetype` replaces."""
    font_class = type(bl.truetype())
    return {
        name: describe_object(getattr(font_class, name))
        for name, inherited in vars(FreeTypeFont).items()
        if not name.startswith("_") and getattr(font_class, name) is not inherited
    }


def interface() -> dict[str, object]:
    """Return a description of all public names, arguments and flags."""
    return {
        "flowable": flowable_methods(),
        "truetype": pillow_font_members(),
        "bidilayout": {name: describe_object(getattr(bl, name)) for name in bl.__all__},
        "bidilayout.bidi": {name: describe_object(getattr(bl.bidi, name)) for name in bl.bidi.__all__},
        "commands": {command: describe_flags(command) for command in cli.COMMANDS},
    }


def record(folder: Path) -> None:
    """Write the interface, and one example of each kind of file that users store, into the folder."""
    if (folder / "interface.json").exists():
        sys.exit(f"{folder.name} is recorded already, and a record never changes.")
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "interface.json").write_text(json.dumps(interface(), sort_keys=True) + "\n")
    bl.layout(TEXT, **OPTIONS).save(folder / "layout.json")
    bl.write_batch(JOBS, folder / "batch", **OPTIONS)
    for name, (jobs, options) in FOLDERS.items():
        bl.write_batch(jobs, folder / name, **options)
    cli.main(["lint", str(INPUTS / "catalogs"), "--write-baseline", str(folder / "lint-baseline.json")])


if __name__ == "__main__":
    record(STORED / sys.argv[1])
