"""How a project uses lint: baselines, exclusions, output for CI, patches, pre-commit, and checking one string."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ..conftest import ROOT
from ..helpers import LRM, hebrew
from .helpers import lint_json, read_bytes, write_file

WORD = hebrew("ABG")
FAULT = f"{WORD} C++ {WORD}"
FIXED = FAULT.replace("++", f"++{LRM}")


def write_catalogue(name, **strings):
    return write_file(name, json.dumps(strings, indent=1))


def test_a_baseline_accepts_the_old_findings_wherever_they_move(cli, monkeypatch):
    write_catalogue("locale/he.json", b=FAULT, a=f"iPhone {WORD}")
    write_file("locale/he.txt", FAULT)
    assert cli("lint", ".", "--write-baseline", "base.json").status == 0
    stored = json.loads(read_bytes("base.json"))
    assert stored["bidilayout_baseline"] == 1
    assert len(read_bytes("base.json").splitlines()) == 5
    assert [(finding["path"], finding["key"]) for finding in stored["findings"]] == [
        ("locale/he.json", "a"),
        ("locale/he.json", "b"),
        ("locale/he.txt", ""),
    ]
    write_catalogue("locale/he.json", new=WORD, a=f"iPhone {WORD}", b=FAULT)
    write_file("locale/he.txt", f"{WORD}\n{FAULT}")
    assert cli("lint", ".", "--baseline", "base.json", "--strict").status == 0
    monkeypatch.chdir("locale")
    result = cli("lint", os.path.abspath("."), "--baseline", "../base.json")
    assert result.status == 0
    assert "accepts 3 more" in result.out


def test_only_what_the_baseline_lacks_fails_and_is_fixed(cli):
    cli(
        "lint",
        write_catalogue("he.json", a=FAULT, gone=FAULT),
        write_file("he.txt", FAULT),
        "--write-baseline",
        "base.json",
    )
    write_catalogue("he.json", a=FAULT, b=FAULT)
    write_file("he.txt", f"{FAULT}\n{FAULT}")
    assert [finding["key"] for finding in lint_json(cli, ".", "--baseline", "base.json")] == ["b", "line 2"]
    result = cli("lint", "he.json", "--baseline", "base.json", "--fix")
    assert result.status == 0
    assert "1 finding that no longer occurs" in result.out
    assert json.loads(read_bytes("he.json")) == {"a": FAULT, "b": FIXED}


def test_a_baseline_of_one_folder_keeps_the_findings_of_the_others(cli):
    cli(
        "lint",
        write_catalogue("a/he.json", k=FAULT),
        write_catalogue("ab/he.json", k=FAULT),
        "--write-baseline",
        "base.json",
    )
    write_catalogue("a/he.json", k=FIXED)
    cli("lint", "a", "--write-baseline", "base.json")
    assert [finding["path"] for finding in json.loads(read_bytes("base.json"))["findings"]] == ["ab/he.json"]


def test_a_baseline_replaces_no_other_file_and_a_bad_one_is_refused(cli):
    before = read_bytes(write_catalogue("he.json", a=FAULT))
    assert cli("lint", ".", "--write-baseline", "he.json").status == 2
    assert read_bytes("he.json") == before
    write_file("later.json", '{"bidilayout_baseline": 2}')
    for name, cause in {"he.json": "not a baseline", "later.json": "version 2", "none.json": "none.json"}.items():
        result = cli("lint", "he.json", "--baseline", name)
        assert result.status == 2
        assert cause in result.err
    assert cli("lint", write_file("a.po", "x"), "--write-baseline", "b.json").status == 2
    assert not os.path.exists("b.json")


@pytest.mark.parametrize(
    ("pattern", "remaining_files"),
    [("vendor", "bc"), ("*.txt", "ab"), ("src/vendor/", "bc"), ("src/*.json", "c"), ("**/vendor/**,c.*", "b")],
)
def test_exclude_skips_files_by_name_or_path_even_if_they_are_named(cli, pattern, remaining_files):
    names = [
        write_catalogue("src/vendor/a.json", k=FAULT),
        write_catalogue("src/b.json", k=FAULT),
        write_file("c.txt", FAULT),
    ]
    for paths in (["."], names):
        assert sorted(Path(finding["path"]).stem for finding in lint_json(cli, *paths, "--exclude", pattern)) == list(
            remaining_files
        )
    assert cli("lint", *names, "--exclude", "*").status == 0


def test_skipped_files_are_counted_and_a_folder_without_catalogues_is_an_error(cli):
    write_file("src/he.ts", f"export default '{FAULT}'")
    write_file("src/chart.yaml", "a: {{ if .b }}: [")
    result = cli("lint", "src")
    assert result.status == 2
    assert "no file of a known format" in result.err
    assert "2 files" in result.err
    write_file("src/he.yml", f"k: {FAULT}")
    assert "of 1 file. --fix can fix 1. Skipped 2 files" in cli("lint", "src").out
    write_file("src/b.yml", f"k: [{FAULT}")
    assert cli("lint", "src").status == 2


def test_github_annotations_have_a_level_and_escaped_properties(cli):
    write_catalogue("a,b.he.json", **{"100%\n::k": FAULT, "b": f"iPhone {WORD}"})
    fault, advice, _ = cli("lint", ".", "--output-format", "github").out.splitlines()
    assert fault.startswith("::error file=a%2Cb.he.json,line=2,title=bidilayout (scrambled)::100%25 ::k: the name")
    assert advice.startswith("::warning file=a%2Cb.he.json,line=3,")


def test_json_wins_over_github_annotations_with_a_notice(cli):
    write_catalogue("he.json", a=FAULT)
    json_alone = cli("lint", "he.json", "--json")
    both = cli("lint", "he.json", "--json", "--output-format", "github")
    assert (both.status, both.out) == (json_alone.status, json_alone.out)
    assert "--output-format github is ignored" in both.err
    assert "ignored" not in json_alone.err
    assert "ignored" not in cli("lint", "he.json", "--json", "--output-format", "json").err


def test_statistics_count_faults_and_advice_by_kind(cli):
    write_catalogue("he.json", a=FAULT, b=FAULT, c=f"iPhone {WORD}")
    rows = [line.split() for line in cli("lint", "he.json", "--statistics").out.splitlines()[:-1]]
    assert rows == [["faults", "advice", "kind"], ["2", "0", "scrambled"], ["0", "1", "base-direction"]]


def test_long_keys_and_tags_are_readable(cli):
    write_file("he.po", f'msgid "one\\ntwo {"long " * 400}"\nmsgstr "<b>{FAULT}</b>"')
    line = cli("lint", "he.po", "-o", "report.html").out.splitlines()[0]
    assert line.startswith("he.po:2: one two long")
    assert len(line) < 140
    assert '<code dir="ltr">&lt;/b&gt;</code>' in read_bytes("report.html").decode()


@pytest.mark.parametrize("command", [["explain"], ["lint", "--text"]])
def test_one_string_is_explained_in_words_with_its_fix_in_escapes(cli, command):
    lines = cli(*command, FAULT).out.splitlines()
    assert lines[0].startswith("Fault: Parts of a number")
    assert 'shown as "++C"' in lines[1]
    assert json.loads(lines[3]) == FIXED
    assert lines[3].isascii()
    assert "LEFT-TO-RIGHT MARK" in lines[4]
    lines = cli(*command, f"{WORD} /usr/bin").out.splitlines()
    assert "Not fixed" in lines[2]
    assert "By hand" in lines[3]
    assert json.loads(lines[4]) == f"{WORD} {LRM}/usr/bin"


def test_checking_one_string_gives_an_exit_status_and_json(cli):
    assert cli("lint", "--text", FAULT).status == 1
    assert cli("lint", "--text", FIXED).status == 0
    assert cli("lint", "--text", f"C++ {WORD} {WORD}").status == 1  # as in a file
    assert lint_json(cli, "--text", FAULT)[0]["fix"] == FIXED
    assert json.loads(cli("explain", FAULT, "--json").out)["findings"][0]["fix"] == FIXED
    result = cli("lint", FAULT)
    assert result.status == 2
    assert "--text" in result.err


def git(*arguments, **options):
    identity = ["-c", "user.name=a", "-c", "user.email=a@example.org", "-c", "core.autocrlf=false"]
    return subprocess.run(["git", *identity, *map(str, arguments)], check=True, capture_output=True, **options)


@pytest.mark.parametrize(("line_end", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r\n", "cp1255")])
def test_git_applies_the_patch(program, line_end, encoding):
    program("git")
    name = os.path.join("my texts", f"{WORD}.txt")
    write_file(name, f"{FAULT}{line_end}{WORD}", encoding)
    write_file("a.txt", FAULT, "utf-16")  # which git cannot patch
    command = [sys.executable, "-m", "bidilayout", "lint", ".", "--diff", "--encoding", encoding]
    git("apply", input=subprocess.run(command, capture_output=True).stdout)
    assert read_bytes(name) == f"{FIXED}{line_end}{WORD}".encode(encoding)


@pytest.mark.needs_install
def test_pre_commit_installs_and_runs_the_hooks(program, tmp_path):
    program("git")
    pytest.importorskip("pre_commit")
    hooks = tmp_path / "hooks"
    for name in ("bidilayout", "fonts"):
        shutil.copytree(ROOT / name, hooks / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in (".pre-commit-hooks.yaml", "pyproject.toml", "README.md", "LICENSE", "LICENSE-UNICODE"):
        shutil.copy(ROOT / name, hooks)
    for step in (["init"], ["add", "."], ["commit", "-m", "hooks"]):
        git(*step, cwd=hooks)
    revision = git("rev-parse", "HEAD", cwd=hooks).stdout.decode().strip()
    hook_settings = [{"id": "bidilayout-lint", "args": ["--fix"]}, {"id": "bidilayout-fonts"}]
    write_file(
        "app/.pre-commit-config.yaml",
        json.dumps({"repos": [{"repo": str(hooks), "rev": revision, "hooks": hook_settings}]}),
    )
    checked = [
        write_file("app/_locales/he/messages.json", json.dumps({"k": {"message": FAULT}})),
        write_file("app/res/values-iw/strings_main.xml", f'<resources><string name="k">{FAULT}</string></resources>'),
        write_file("app/config/locales/he.yml", f"he:\n  k: {FAULT}"),
        write_file("app/src/app_he.properties", f"k={FAULT}"),
        write_file("app/he.ftl", f"k = {FAULT}"),
    ]
    others = [write_catalogue("app/tsconfig.json", k=FAULT), write_file("app/src/main.ts", f"// {FAULT}")]
    before = {name: read_bytes(name) for name in checked + others}
    shutil.copy(ROOT / "tests/fonts/Amiri-Regular.ttf", "app")
    for step in (["init"], ["add", "."]):
        git(*step, cwd="app")
    command = [sys.executable, "-m", "pre_commit", "run", "--all-files"]
    environment = os.environ | {"PRE_COMMIT_HOME": str(tmp_path / "home")}
    first = subprocess.run(command, cwd="app", env=environment, capture_output=True, text=True)
    second = subprocess.run(command, cwd="app", env=environment, capture_output=True, text=True)
    assert "files were modified by this hook" in first.stdout
    assert second.stdout.count("Passed") == 2
    assert [name for name in before if read_bytes(name) != before[name]] == checked
