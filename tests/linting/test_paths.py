"""What a file's path tells lint about its language."""

import json
import os
from pathlib import Path

import pytest

from bidilayout.linting.formats.languages import language_of_path

from ..helpers import hebrew
from .helpers import lint_json, write_file

WORD = hebrew("ABG")
HEBREW = f"{WORD} C++ {WORD}"
ENGLISH = f"learn all about {WORD} C++"  # it is scrambled only in a right-to-left paragraph


def scrambled_findings(cli, path):
    return [finding for finding in lint_json(cli, path) if finding["kind"] == "scrambled"]


def ways_to_name(path, monkeypatch):
    """Go to each folder above the file, and there yield each way to name the file or its folder."""
    file = Path(path).resolve()
    top = Path.cwd()
    for folder in (*file.parents[: len(Path(path).parts)], top):
        monkeypatch.chdir(folder)
        yield from (os.path.relpath(file), os.path.relpath(file.parent), str(file))
    yield os.path.join(file.parent, os.pardir, file.parent.name, file.name)


@pytest.mark.parametrize("marker", [".git/HEAD", "pyproject.toml", None])
@pytest.mark.parametrize(("outer_folder", "text", "count"), [("it", HEBREW, 1), ("en", HEBREW, 1), ("he", ENGLISH, 0)])
def test_a_folder_above_the_project_gives_no_language(cli, monkeypatch, marker, outer_folder, text, count):
    if marker:
        write_file(f"{outer_folder}/shop/{marker}", "")
    path = write_file(
        f"{outer_folder}/shop/strings/messages.json", json.dumps({"a": text, "b": "not yet translated at all"})
    )
    assert {len(scrambled_findings(cli, name)) for name in ways_to_name(path, monkeypatch)} == {count}


@pytest.mark.parametrize(
    ("path", "other_file"),
    [
        ("shop/he/admin/a.txt", "shop/.git/HEAD"),
        ("shop/he/admin/a.txt", "shop/en/admin/a.txt"),
        ("shop/locales/he/admin/a.txt", "shop/README"),
        ("shop/he/a.txt", "shop/README"),
    ],
)
def test_a_folder_within_the_project_gives_its_language_from_everywhere(cli, monkeypatch, path, other_file):
    write_file(other_file, "")
    write_file(path, ENGLISH)
    assert {len(scrambled_findings(cli, name)) for name in ways_to_name(path, monkeypatch)} == {1}


def test_the_name_of_the_project_is_no_language():
    write_file("he/package.json", "{}")
    assert language_of_path("he/messages.json") is None
    assert language_of_path("he/ar/messages.json") == "ar"


@pytest.mark.parametrize("path", ["it/messages.json", "locales/pt/a.json", "do_it.json", "en.json"])
def test_right_to_left_text_outweighs_a_guess(cli, path):
    assert scrambled_findings(cli, write_file(path, json.dumps({"a": HEBREW, "b": "OK"})))


def test_a_few_right_to_left_words_do_not_outweigh_a_guess(cli):
    assert not scrambled_findings(cli, write_file("en.json", json.dumps({"a": HEBREW, "b": "Choose your language"})))


def test_right_to_left_text_does_not_outweigh_a_stated_language(cli):
    assert not scrambled_findings(cli, write_file("a.arb", json.dumps({"@@locale": "en", "a": HEBREW})))


@pytest.mark.parametrize(("path", "is_fixed"), [("locales/shop/data/a.json", False), ("shop/locales/a.json", True)])
def test_only_a_folder_within_the_project_shows_that_a_file_holds_translations(cli, monkeypatch, path, is_fixed):
    write_file(path[: path.index("shop")] + "shop/.git/HEAD", "")
    write_file(path, json.dumps([HEBREW, "a", "b"]))
    assert {bool(scrambled_findings(cli, name)[0]["fix"]) for name in ways_to_name(path, monkeypatch)} == {is_fixed}
