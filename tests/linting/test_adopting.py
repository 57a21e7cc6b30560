"""Lint in a project's CI, and for one string."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ..conftest import ROOT
from ..helpers import LRM, hebrew
from .folders import found, read, write

WORD = hebrew("ABG")
FAULT = f"{WORD} C++ {WORD}"
MENDED = FAULT.replace("++", f"++{LRM}")


def catalogue(name, **strings):
    return write(name, json.dumps(strings, indent=1))


def test_a_baseline_accepts_the_old_findings_wherever_they_move(cli, monkeypatch):
    catalogue("locale/he.json", b=FAULT, a=f"iPhone {WORD}")
    write("locale/he.txt", FAULT)
    assert cli("lint", ".", "--write-baseline", "base.json").status == 0
    stored = json.loads(read("base.json"))
    assert stored["bidilayout_baseline"] == 1 and len(read("base.json").splitlines()) == 5
    assert [(own["path"], own["key"]) for own in stored["findings"]] == [
        *(("locale/he.json", "a"), ("locale/he.json", "b"), ("locale/he.txt", ""))
    ]
    catalogue("locale/he.json", new=WORD, a=f"iPhone {WORD}", b=FAULT)
    write("locale/he.txt", f"{WORD}\n{FAULT}")
    assert cli("lint", ".", "--baseline", "base.json", "--strict").status == 0
    monkeypatch.chdir("locale")
    result = cli("lint", os.path.abspath("."), "--baseline", "../base.json")
    assert result.status == 0 and "accepts 3 more" in result.out


def test_only_what_the_baseline_lacks_fails_and_is_mended(cli):
    cli("lint", catalogue("he.json", a=FAULT, gone=FAULT), write("he.txt", FAULT), "--write-baseline", "base.json")
    catalogue("he.json", a=FAULT, b=FAULT)
    write("he.txt", f"{FAULT}\n{FAULT}")
    assert [own["key"] for own in found(cli, ".", "--baseline", "base.json")] == ["b", "line 2"]
    result = cli("lint", "he.json", "--baseline", "base.json", "--fix")
    assert result.status == 0 and "1 finding that no longer occurs" in result.out
    assert json.loads(read("he.json")) == {"a": FAULT, "b": MENDED}


def test_a_baseline_of_one_folder_keeps_the_findings_of_the_others(cli):
    cli("lint", catalogue("a/he.json", k=FAULT), catalogue("ab/he.json", k=FAULT), "--write-baseline", "base.json")
    catalogue("a/he.json", k=MENDED)
    cli("lint", "a", "--write-baseline", "base.json")
    assert [own["path"] for own in json.loads(read("base.json"))["findings"]] == ["ab/he.json"]


def test_a_baseline_replaces_no_other_file_and_a_bad_one_is_refused(cli):
    before = read(catalogue("he.json", a=FAULT))
    assert cli("lint", ".", "--write-baseline", "he.json").status == 2 and read("he.json") == before
    write("later.json", '{"bidilayout_baseline": 2}')
    for name, cause in {"he.json": "no baseline", "later.json": "version 2", "none.json": "none.json"}.items():
        result = cli("lint", "he.json", "--baseline", name)
        assert result.status == 2 and cause in result.err
    assert cli("lint", write("a.po", "x"), "--write-baseline", "b.json").status == 2 and not os.path.exists("b.json")


@pytest.mark.parametrize(
    ("pattern", "left"),
    [("vendor", "bc"), ("*.txt", "ab"), ("src/vendor/", "bc"), ("src/*.json", "c"), ("**/vendor/**,c.*", "b")],
)
def test_exclude(cli, pattern, left):
    names = [catalogue("src/vendor/a.json", k=FAULT), catalogue("src/b.json", k=FAULT), write("c.txt", FAULT)]
    for paths in (["."], names):
        assert sorted(Path(own["path"]).stem for own in found(cli, *paths, "--exclude", pattern)) == list(left)
    assert cli("lint", *names, "--exclude", "*").status == 0


def test_files_that_are_passed_over_are_counted_and_finding_none_is_an_error(cli):
    write("src/he.ts", f"export default '{FAULT}'")
    write("src/chart.yaml", "a: {{ if .b }}: [")
    result = cli("lint", "src")
    assert result.status == 2 and "no file of a known format" in result.err and "2 files" in result.err
    write("src/he.yml", f"k: {FAULT}")
    assert "of 1 file. --fix mends 1. Passed over 2 files" in cli("lint", "src").out
    write("src/b.yml", f"k: [{FAULT}")
    assert cli("lint", "src").status == 2


def test_annotations_for_github(cli):
    catalogue("a,b.he.json", **{"100%\n::k": FAULT, "b": f"iPhone {WORD}"})
    fault, advice, _ = cli("lint", ".", "--output-format", "github").out.splitlines()
    assert fault.startswith("::error file=a%2Cb.he.json,line=2,title=bidilayout (scrambled)::100%25 ::k: the name")
    assert advice.startswith("::warning file=a%2Cb.he.json,line=3,")


def test_counts_by_kind(cli):
    catalogue("he.json", a=FAULT, b=FAULT, c=f"iPhone {WORD}")
    rows = [line.split() for line in cli("lint", "he.json", "--statistics").out.splitlines()[:-1]]
    assert rows == [["faults", "advice", "kind"], ["2", "0", "scrambled"], ["0", "1", "base-direction"]]


def test_long_keys_and_tags_are_readable(cli):
    write("he.po", f'msgid "one\\ntwo {"long " * 400}"\nmsgstr "<b>{FAULT}</b>"')
    line = cli("lint", "he.po", "-o", "report.html").out.splitlines()[0]
    assert line.startswith("he.po:2: one two long") and len(line) < 140
    assert '<code dir="ltr">&lt;/b&gt;</code>' in read("report.html").decode()


@pytest.mark.parametrize("command", [["explain"], ["lint", "--text"]])
def test_one_string_is_explained_in_words_with_its_fix_in_escapes(cli, command):
    lines = cli(*command, FAULT).out.splitlines()
    assert lines[0].startswith("Fault: Parts of a number") and 'shown as "++C"' in lines[1]
    assert json.loads(lines[3]) == MENDED and lines[3].isascii() and "LEFT-TO-RIGHT MARK" in lines[4]
    lines = cli(*command, f"{WORD} /usr/bin").out.splitlines()
    assert "Not mended" in lines[2] and "By hand" in lines[3] and json.loads(lines[4]) == f"{WORD} {LRM}/usr/bin"


def test_one_string_has_a_status_and_json(cli):
    assert (cli("lint", "--text", FAULT).status, cli("lint", "--text", MENDED).status) == (1, 0)
    assert cli("lint", "--text", f"C++ {WORD} {WORD}").status == 1  # as in a file
    assert found(cli, "--text", FAULT)[0]["fix"] == MENDED
    assert json.loads(cli("explain", FAULT, "--json").out)["findings"][0]["fix"] == MENDED
    result = cli("lint", FAULT)
    assert result.status == 2 and "--text" in result.err


def git(*arguments, **options):
    identity = ["-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "core.autocrlf=false"]
    return subprocess.run(["git", *identity, *map(str, arguments)], check=True, capture_output=True, **options)


@pytest.mark.parametrize(("line_end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r\n", "cp1255")])
def test_git_applies_the_patch(program, line_end, encoding):
    program("git")
    write(name := os.path.join("my texts", f"{WORD}.txt"), f"{FAULT}{line_end}{WORD}", encoding)
    write("a.txt", FAULT, "utf-16")  # which git cannot patch
    command = [sys.executable, "-m", "bidilayout", "lint", ".", "--diff", "--encoding", encoding]
    git("apply", input=subprocess.run(command, capture_output=True).stdout)
    assert read(name) == f"{MENDED}{line_end}{WORD}".encode(encoding)


@pytest.mark.needs_install
def test_pre_commit_installs_and_runs_the_hooks(program, tmp_path):
    program("git")
    hooks = tmp_path / "hooks"
    for name in ("bidilayout", "fonts"):
        shutil.copytree(ROOT / name, hooks / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in (".pre-commit-hooks.yaml", "pyproject.toml", "README.md", "LICENSE", "LICENSE-UNICODE"):
        shutil.copy(ROOT / name, hooks)
    for step in (["init"], ["add", "."], ["commit", "-m", "hooks"]):
        git(*step, cwd=hooks)
    revision = git("rev-parse", "HEAD", cwd=hooks).stdout.decode().strip()
    used = [{"id": "bidilayout-lint", "args": ["--fix"]}, {"id": "bidilayout-fonts"}]
    write("app/.pre-commit-config.yaml", json.dumps({"repos": [{"repo": str(hooks), "rev": revision, "hooks": used}]}))
    checked = [
        write("app/_locales/he/messages.json", json.dumps({"k": {"message": FAULT}})),
        write("app/res/values-iw/strings_main.xml", f'<resources><string name="k">{FAULT}</string></resources>'),
        write("app/config/locales/he.yml", f"he:\n  k: {FAULT}"),
        write("app/src/app_he.properties", f"k={FAULT}"),
        write("app/he.ftl", f"k = {FAULT}"),
    ]
    others = [catalogue("app/tsconfig.json", k=FAULT), write("app/src/main.ts", f"// {FAULT}")]
    before = {name: read(name) for name in checked + others}
    shutil.copy(ROOT / "tests/fonts/Amiri-Regular.ttf", "app")
    for step in (["init"], ["add", "."]):
        git(*step, cwd="app")
    command = [sys.executable, "-m", "pre_commit", "run", "--all-files"]
    environment = os.environ | {"PRE_COMMIT_HOME": str(tmp_path / "home")}
    first, second = (subprocess.run(command, cwd="app", env=environment, capture_output=True, text=True) for _ in "12")
    assert "files were modified by this hook" in first.stdout and second.stdout.count("Passed") == 2
    assert [name for name in before if read(name) != before[name]] == checked
