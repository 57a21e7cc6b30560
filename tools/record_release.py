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
TEXT = ["بيت (ab) 12\n", bl.Span("שלום", color="red", underline=True), " office"]
OPTIONS = {"font": str(STORED.parent.parent / "fonts/DejaVuSans.ttf"), "size": 20, "width": 90, "fallback": "none"}
JOBS = [{"text": TEXT, "name": "spans"}, "שלום (1)", {"text": "لا", "size": 31.5, "shadow": bl.Shadow(1, 1)}]
INPUTS = STORED / "inputs-2"
PEOPLE = [{"name": "Dana", "photo": "wide.png"}, {"name": "נועה", "photo": "tall.jpg"}]
# Other folders to resume: their jobs and options.
FOLDERS = {
    "training": (
        ["بيت كبير (ab) 12", "שלום עולם"],
        OPTIONS | {"split": "words", "labels": "tesseract,paddle,easyocr,doctr", "size": "14..20", "seed": 5},
    ),
    "cards": (
        [{"name": "Dana", "course": "C++", "serial": "0001"}, {"name": "נועה", "course": "רקמה", "serial": "0002"}],
        {"template": str(STORED / "card-1.toml")},
    ),
    "badges": (PEOPLE, {"template": str(INPUTS / "badge.toml")}),
    "certificates": (PEOPLE, {"template": str(INPUTS / "certificate.toml")}),
    "certificates-pdf": (PEOPLE, {"template": str(INPUTS / "certificate.toml"), "format": "pdf"}),
}


def parameters(function) -> dict[str, list[object]]:
    """Return each parameter's place, if it has one, and its default. `**options` is spelled out."""
    found: dict[str, list[object]] = {}
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind is parameter.VAR_KEYWORD:
            for options in typing.get_args(parameter.annotation):
                found |= {name: [None, None] for name in sorted(options.__optional_keys__)}
        else:
            default = None if parameter.default is parameter.empty or callable(parameter.default) else parameter.default
            found[parameter.name] = [None if parameter.kind is parameter.KEYWORD_ONLY else place, repr(default)]
    return found


def described(value: object) -> dict[str, object]:
    if not inspect.isclass(value):
        return {"parameters": parameters(value)} if inspect.isfunction(value) else {}
    names = [name for name in dir(value) if not name.startswith("_") and not hasattr(Exception, name)]
    description: dict[str, object] = {
        "members": {name: described(getattr(value, name)) for name in names},
        "bases": [
            base.__name__ for base in value.__mro__ if base.__module__ == "builtins" or hasattr(bl, base.__name__)
        ],
    }
    if hasattr(value, "_fields") or dataclasses.is_dataclass(value) or value in (bl.Font, bl.Span, bl.Inline, bl.Page):
        description["parameters"] = parameters(value)
    return description


def flags(command: str) -> dict[str, object]:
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
        name: described(getattr(font_class, name))
        for name, inherited in vars(FreeTypeFont).items()
        if not name.startswith("_") and getattr(font_class, name) is not inherited
    }


def interface() -> dict[str, object]:
    return {
        "flowable": flowable_methods(),
        "truetype": pillow_font_members(),
        "bidilayout": {name: described(getattr(bl, name)) for name in bl.__all__},
        "bidilayout.bidi": {name: described(getattr(bl.bidi, name)) for name in bl.bidi.__all__},
        "commands": {command: flags(command) for command in cli.COMMANDS},
    }


def record(folder: Path) -> None:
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
