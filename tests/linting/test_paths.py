"""What a file's path tells lint about its language."""

import json
import os
from pathlib import Path

import pytest

from bidilayout.linting.formats.languages import language_of_path

from ..helpers import hebrew
from .folders import found, write

WORD = hebrew("ABG")
HEBREW = f"{WORD} C++ {WORD}"
ENGLISH = f"learn all about {WORD} C++"  # it is scrambled only in a right-to-left paragraph


def scrambled(cli, path):
    return [finding for finding in found(cli, path) if finding["kind"] == "scrambled"]


def ways_to_name(path, monkeypatch):
    """Go to each folder above the file, and give the file's and its folder's path, relative and absolute."""
    file = Path(path).resolve()
    top = Path.cwd()
    for folder in (*file.parents[: len(Path(path).parts)], top):
        monkeypatch.chdir(folder)
        yield from (os.path.relpath(file), os.path.relpath(file.parent), str(file))
    yield os.path.join(file.parent, os.pardir, file.parent.name, file.name)


@pytest.mark.parametrize("marker", [".git/HEAD", "pyproject.toml", None])
@pytest.mark.parametrize(("outer", "text", "count"), [("it", HEBREW, 1), ("en", HEBREW, 1), ("he", ENGLISH, 0)])
def test_a_folder_above_the_project_gives_no_language(cli, monkeypatch, marker, outer, text, count):
    if marker:
        write(f"{outer}/shop/{marker}", "")
    path = write(f"{outer}/shop/strings/messages.json", json.dumps({"a": text, "b": "not yet translated at all"}))
    assert {len(scrambled(cli, name)) for name in ways_to_name(path, monkeypatch)} == {count}


@pytest.mark.parametrize(
    ("path", "other"),
    [
        ("shop/he/admin/a.txt", "shop/.git/HEAD"),
        ("shop/he/admin/a.txt", "shop/en/admin/a.txt"),
        ("shop/locales/he/admin/a.txt", "shop/README"),
        ("shop/he/a.txt", "shop/README"),
    ],
)
def test_a_folder_within_the_project_gives_its_language_from_everywhere(cli, monkeypatch, path, other):
    write(other, "")
    write(path, ENGLISH)
    assert {len(scrambled(cli, name)) for name in ways_to_name(path, monkeypatch)} == {1}


def test_the_name_of_the_project_is_no_language():
    write("he/package.json", "{}")
    assert language_of_path("he/messages.json") is None
    assert language_of_path("he/ar/messages.json") == "ar"


@pytest.mark.parametrize("path", ["it/messages.json", "locales/pt/a.json", "do_it.json", "en.json"])
def test_right_to_left_text_outweighs_a_guess(cli, path):
    assert scrambled(cli, write(path, json.dumps({"a": HEBREW, "b": "OK"})))


def test_a_few_right_to_left_words_do_not_outweigh_a_guess(cli):
    assert not scrambled(cli, write("en.json", json.dumps({"a": HEBREW, "b": "Choose your language"})))


def test_right_to_left_text_does_not_outweigh_a_stated_language(cli):
    assert not scrambled(cli, write("a.arb", json.dumps({"@@locale": "en", "a": HEBREW})))


@pytest.mark.parametrize(("path", "is_fixed"), [("locales/shop/data/a.json", False), ("shop/locales/a.json", True)])
def test_only_a_folder_within_the_project_shows_that_a_file_holds_translations(cli, monkeypatch, path, is_fixed):
    write(path[: path.index("shop")] + "shop/.git/HEAD", "")
    write(path, json.dumps([HEBREW, "a", "b"]))
    assert {bool(scrambled(cli, name)[0]["fix"]) for name in ways_to_name(path, monkeypatch)} == {is_fixed}
