"""Users can find the options: through help(), their editor, the hints in errors, and --help."""

import inspect
import io
import pydoc
import runpy

import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.cli import COMMANDS
from bidilayout.readers.option_table import IMAGE_OPTIONS, TEXT_OPTIONS

from ..conftest import ROOT

GENERATOR = runpy.run_path(str(ROOT / "tools/generate_signatures.py"))


def test_help_and_inspect_show_every_option():
    assert set(inspect.signature(bl.render).parameters) == {"text", *TEXT_OPTIONS, *IMAGE_OPTIONS}
    assert "line_height=None" in pydoc.render_doc(bl.render)
    assert "page_size" in inspect.signature(bl.layout("a").save).parameters
    assert "underline" in inspect.signature(bl.Span).parameters


@pytest.mark.parametrize("name", GENERATOR["FUNCTIONS"])
def test_jedi_shows_the_same_parameters_as_inspect(name):
    jedi = pytest.importorskip("jedi")
    script = jedi.Script(f"import bidilayout as bl\nbl.{name}(", project=jedi.Project(ROOT))
    [signature] = script.get_signatures()
    assert [parameter.name for parameter in signature.params] == list(inspect.signature(getattr(bl, name)).parameters)


@pytest.mark.needs_install
def test_the_signatures_for_editors_are_current():
    pytest.importorskip("ruff")
    assert (ROOT / "bidilayout/signatures.pyi").read_text(encoding="utf-8") == GENERATOR["generated"]()


def test_the_defaults_that_are_shown_change_nothing():
    bound = inspect.signature(bl.render).bind("ab cd")
    bound.apply_defaults()
    assert bl.render(*bound.args, **bound.kwargs) == bl.render("ab cd")


@pytest.mark.parametrize(
    ("function", "guess", "hint"),
    [
        (bl.render, "fill", "'color'"),
        (bl.render, "font_size", "'size'"),
        (bl.render, "bold", 'weight="bold"'),
        (bl.render, "rotate", "mean 'angle'"),
        (bl.layout, "rotate", "'angle' is an option of render"),
        (bl.render, "spacing", "'line_height'"),
        (bl.layout, "padding", "option of render"),
        (bl.render, "anchor", "Layout.draw"),
        (bl.render, "paddin", "mean 'padding'"),
        (bl.Span, "fill", "'color'"),
    ],
)
def test_a_guessed_option_name_gets_the_right_hint(function, guess, hint):
    with pytest.raises(bl.InvalidTypeError, match=hint):
        function("a", **{guess: 1})


def test_a_guessed_flag_gets_the_right_hint(cli):
    assert "Did you mean --color?" in cli("render", "a", "-o", "a.png", "--fill=red").err


@pytest.mark.parametrize("command", COMMANDS)
def test_help_opens_with_one_line_of_usage_and_examples(cli, command):
    lines = cli(command, "--help").out.splitlines()
    assert lines[0].startswith(f"usage: bidilayout {command} ")
    assert not lines[1]
    assert "examples:" in lines[:6]


def test_jupyter_gets_the_same_pixels_as_to_image():
    layout = bl.layout("ab")
    assert Image.open(io.BytesIO(layout._repr_png_())).tobytes() == layout.to_image().tobytes()
