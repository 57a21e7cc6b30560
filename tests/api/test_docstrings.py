"""Every public name has a docstring that is enough by itself, and every copy of an option's text is current."""

import ast
import doctest
import importlib.util
import inspect
import re
import runpy
import subprocess
import sys

import pytest

import bidilayout as bl
from bidilayout.batch.config import BatchOptions
from bidilayout.readers.option_table import ALL_OPTIONS
from bidilayout.request.keywords import DEFAULTS
from bidilayout.request.option_descriptions import DESCRIPTIONS
from bidilayout.request.options import CHOICES

from ..conftest import ROOT

GENERATOR = runpy.run_path(str(ROOT / "tools/generate_signatures.py"))
# Users get instances of these classes, and do not create them.
RESULT_CLASSES = (bl.Layout, bl.Line, bl.Run, bl.bidi.Line, bl.bidi.Paragraph)
ENTRY_POINTS = ["layout", "render", "wrap", "Span", "Page", "Layout.draw", "Layout.save", "truetype", "flowable"]
ENTRY_POINTS += ["render_many", "write_batch", "write_pdf", "lint", "check_mirroring", "get_display", "bidi.resolve"]


def public_objects():
    """Return each public function and class, and the members that these classes define, by name."""
    objects = {name: getattr(bl, name) for name in bl.__all__}
    objects |= {f"bidi.{name}": getattr(bl.bidi, name) for name in bl.bidi.__all__}
    objects = {name: value for name, value in objects.items() if callable(value)}
    classes = {name: value for name, value in objects.items() if inspect.isclass(value)}
    classes["PillowFont"] = type(bl.truetype())
    if importlib.util.find_spec("reportlab"):
        classes["TextFlowable"] = type(bl.flowable("a"))
    for class_name, public_class in classes.items():
        for name in vars(public_class):
            member = getattr(public_class, name)
            if not name.startswith("_") and (callable(member) or hasattr(member, "__get__")):
                objects[f"{class_name}.{name}"] = member
    return objects


PUBLIC = public_objects()


def described_names(documented):
    """Return the names in the sections "Args" and "Attributes" of a docstring."""
    sections = re.findall(r"^(?:Args|Attributes):\n((?: .*\n?)+)", inspect.getdoc(documented), re.MULTILINE)
    return re.findall(r"^ {4}\**(\w+): \S", "".join(sections), re.MULTILINE)


def parameters_of(documented):
    """Return the names of the parameters that a user can pass."""
    is_error = inspect.isclass(documented) and issubclass(documented, Exception)
    if not callable(documented) or is_error or documented in RESULT_CLASSES:
        return set()
    return set(inspect.signature(documented).parameters) - {"self"}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_describes_itself_and_each_argument_once(name):
    documented = PUBLIC[name]
    docstring = documented.__doc__
    assert docstring
    assert not re.search(r"docs/|\.md\b|\{options\}", docstring)
    names = described_names(documented)
    assert len(names) == len(set(names))
    assert parameters_of(documented) <= set(names)
    if inspect.isroutine(documented) and parameters_of(documented):
        assert set(names) == parameters_of(documented)
        assert "Raises:" in docstring or name.startswith("TextFlowable")
        assert "Returns:" in docstring or documented.__annotations__["return"] is None


@pytest.mark.parametrize("name", ENTRY_POINTS)
def test_an_entry_point_has_an_example(name):
    assert ">>> " in PUBLIC[name].__doc__


@pytest.mark.parametrize("name", ["bidilayout", *(name for name in PUBLIC if ">>> " in PUBLIC[name].__doc__)])
def test_the_example_of_a_docstring_runs(name, tmp_path, monkeypatch):
    if name == "flowable":
        pytest.importorskip("reportlab")
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PUBLIC.get(name, bl).__doc__, {}, name, None, None)
    result = doctest.DocTestRunner(verbose=False).run(example)
    assert result.attempted
    assert not result.failed


def test_exactly_the_options_have_descriptions():
    assert set(DESCRIPTIONS) == {*ALL_OPTIONS, *BatchOptions.__annotations__}


def test_a_description_gives_the_true_default_and_every_choice():
    for name, description in DESCRIPTIONS.items():
        assert ast.literal_eval(description.default.partition(",")[0]) == DEFAULTS.get(name), name
        for choice in CHOICES.get(name, ()):
            assert f'"{choice}"' in " ".join(description.meaning), name


def test_the_help_of_a_flag_gives_the_same_default_as_the_description():
    matches = {name: re.search(r"\(default (\S+)\)", option.help) for name, option in ALL_OPTIONS.items()}
    stated_defaults = {name: match[1] for name, match in matches.items() if match}
    assert "size" in stated_defaults
    for name, default in stated_defaults.items():
        assert default in re.findall(r"[\w-]+", DESCRIPTIONS[name].default), name


@pytest.mark.needs_install
def test_the_tables_of_the_manual_are_current():
    assert (ROOT / "docs/interface.md").read_text(encoding="utf-8") == GENERATOR["generated_manual_page"]()


@pytest.mark.parametrize(
    ("expression", "option"),
    [
        ("bl.layout", "kashida"),
        ("bl.Span", "nowrap"),
        ("bl.layout('a').reflow", "kashida"),
        ("bl.layout('a').reflow().to_image", "dpi"),
        ("bl.layout('a').save", "margin"),
    ],
)
def test_jedi_explains_the_options(expression, option):
    jedi = pytest.importorskip("jedi")
    [definition] = jedi.Script(f"import bidilayout as bl\n{expression}", project=jedi.Project(ROOT)).help()
    assert " ".join(DESCRIPTIONS[option].meaning) in definition.docstring()


def test_the_first_line_of_a_stub_that_names_an_argument_is_its_description():
    """Pyright shows this line when the pointer is over the argument."""
    stubs = ast.parse((ROOT / "bidilayout/signatures.pyi").read_text(encoding="utf-8"))
    functions = [node for node in ast.walk(stubs) if isinstance(node, ast.FunctionDef)]
    assert functions
    for function in functions:
        lines = ast.get_docstring(function).splitlines()
        for name in {argument.arg for argument in function.args.args + function.args.kwonlyargs} - {"self"}:
            first_line = next(line for line in lines if f"{name}: " in line)
            assert first_line.startswith(f"    {name}: "), (function.name, name)


def test_the_package_works_without_docstrings():
    program = "from bidilayout import *; assert layout.__doc__ is None; render([Span('a')]); truetype()"
    subprocess.run([sys.executable, "-OO", "-c", program], check=True, cwd=ROOT)
