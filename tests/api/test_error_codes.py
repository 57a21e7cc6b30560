"""Errors and warnings have a stable code, and fields that name their cause."""

import ast
import pickle
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor

import pytest

import bidilayout as bl
from bidilayout.linting.formats import read_file

from ..conftest import ROOT

GENERAL_CODES = {"invalid-value", "invalid-type", "limit-exceeded", "invalid-markup", "file-error", "font-error"}


def calls_in_the_package():
    """Yield the file and the syntax node of each function call in the package's source."""
    for path in (ROOT / "bidilayout").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                yield path, node


def test_the_manual_lists_exactly_the_codes_that_the_package_gives():
    codes_in_source = {
        keyword.value.value
        for _, call in calls_in_the_package()
        for keyword in call.keywords
        if keyword.arg == "code" and isinstance(keyword.value, ast.Constant)
    }
    tables = (ROOT / "docs/errors.md").read_text(encoding="utf-8").partition("## Codes")[2]
    first_cells = re.findall(r"^\| (`.*?) \|", tables, re.MULTILINE)
    listed = set(re.findall(r"`(.+?)`", " ".join(first_cells)))
    assert listed == codes_in_source - GENERAL_CODES


@pytest.mark.parametrize(("content", "code"), [("<resources>", "invalid-catalogue"), ("<svg/>", "not-a-catalogue")])
def test_a_file_that_lint_cannot_check_has_a_code(tmp_path, content, code):
    path = tmp_path / "strings.xml"
    path.write_text(content, encoding="utf-8")
    with pytest.raises(bl.InvalidValueError) as raised:
        read_file(str(path))
    assert raised.value.code == code


def test_every_call_of_warn_gives_a_code():
    without_code = [
        f"{path.name}:{call.lineno}"
        for path, call in calls_in_the_package()
        if ast.unparse(call.func) == "warn" and not {"code", None} & {keyword.arg for keyword in call.keywords}
    ]
    assert without_code == []


@pytest.mark.parametrize(
    ("options", "code", "key"),
    [
        ({"size": -1}, "value-too-small", "size"),
        ({"size": 1e6}, "limit-exceeded", "size"),
        ({"width": "3 feet"}, "unknown-unit", "width"),
        ({"underline": 3}, "invalid-type", "underline"),
        ({"colour": "red"}, "unknown-option", "colour"),
        ({"color": "reddish"}, "invalid-color", "color"),
        ({"font": "No Such Family"}, "font-not-found", "font"),
    ],
)
def test_an_error_names_its_option(options, code, key):
    with pytest.raises(bl.Error) as raised:
        bl.layout("abc", **options)
    assert raised.value.code == code
    assert raised.value.key == key


def test_an_error_keeps_its_fields_when_it_is_pickled(tmp_path):
    path = str(tmp_path / "absent.png")
    with pytest.raises(bl.FileError) as raised:
        bl.Page(image=path)
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == str(raised.value)
    assert error.code == "file-not-found"
    assert error.path == path


def test_each_error_class_can_be_copied_and_pickled_after_dask_has_installed_tblib():
    """tblib changes how all exceptions are pickled, and that cannot be undone, so this runs in another process."""
    pytest.importorskip("tblib")
    program = """
import copy, pickle, tblib.pickling_support
import bidilayout as bl
from bidilayout.linting.formats import read_file
from bidilayout.support import errors

tblib.pickling_support.install()
classes = [value for value in vars(errors).values() if isinstance(value, type) and issubclass(value, Exception)]
assert bl.FontError in classes
for error_class in classes:
    error_class.__new__(error_class)
    error = error_class("message", code="some-code", key="font")
    for duplicate in (copy.copy(error), pickle.loads(pickle.dumps(error))):
        assert (type(duplicate), str(duplicate)) == (error_class, "message")
        assert (duplicate.code, duplicate.key) == ("some-code", "font")
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_warning_has_a_code():
    with pytest.warns(bl.MissingGlyphWarning) as caught:
        bl.layout("\u4e2d", fallback="bundled")
    assert [warning.message.code for warning in caught] == ["missing-glyph"]


def test_the_problems_of_rows_come_back_from_another_process_with_their_fields():
    jobs = [{"text": "abc", "size": 0}, {"text": "abc def", "width": 50, "max_lines": 1}]
    with ProcessPoolExecutor(1) as executor:
        failed, warned = bl.render_many(jobs, executor=executor)
    assert failed.error.code == "value-too-small"
    assert failed.error.key == "size"
    assert [warning.code for warning in warned.warnings] == ["text-overflows"]
