"""tools/fetch_test_data.py runs in a small copy of the project, against a server on 127.0.0.1 that the tests start."""

import hashlib
import io
import json
import os
import runpy
import shutil
import subprocess
import sys
import threading
import tomllib
import zipfile
from collections import defaultdict
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from .conftest import ROOT

convert_line = runpy.run_path(str(ROOT / "tools/harfbuzz_cases.py"))["convert_line"]

TESTS = "test/shape/data/in-house"
UCD_FILE = "/unicode/1.0.0/ucd/auxiliary/A.txt"
ARCHIVE = "/harfbuzz/abc1234.zip"
SMALL_REPOSITORY = {
    "COPYING": b"licence",
    f"{TESTS}/COPYING": b"font licence",
    f"{TESTS}/fonts/a.ttf": b"font",
    f"{TESTS}/tests/simple.tests": b"# A comment\n../fonts/a.ttf;;U+0041;[A=0+500]\n../fonts/b.ttf;;U+0042;[B=0+5]\n",
}
SMALL_PINS = f"""
[ucd."1.0.0"]
"auxiliary/A.txt" = "{hashlib.sha256(b"properties").hexdigest()}"

[harfbuzz]
commit = "abc1234"
fonts_checksum = "{hashlib.sha256(b"font").hexdigest()}"
texts_checksum = "{hashlib.sha256(b"A").hexdigest()}"
lines = {{ simple = "2" }}
"""


class PublisherHandler(BaseHTTPRequestHandler):
    def do_GET(self):
        content = self.server.files.get(self.path)
        if content is None:
            self.send_error(404)
            return
        self.send_response(200)
        self.send_header("Content-Length", str(len(content) + self.server.missing_bytes))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


def zip_archive(files):
    """Return an archive as GitHub makes it, with all files inside one top folder."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in files.items():
            archive.writestr(f"harfbuzz-commit/{name}", content)
    return file.getvalue()


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def server():
    with HTTPServer(("127.0.0.1", 0), PublisherHandler) as server:
        server.files = {UCD_FILE: b"properties", ARCHIVE: zip_archive(SMALL_REPOSITORY)}
        server.missing_bytes = 0
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.01}).start()
        yield server
        server.shutdown()


@pytest.fixture
def project(tmp_path):
    tools = tmp_path / "project/tools"
    tools.mkdir(parents=True)
    for name in ("fetch_test_data.py", "harfbuzz_cases.py"):
        shutil.copy(ROOT / "tools" / name, tools)
    (tools / "test_data.toml").write_text(SMALL_PINS)
    return tools.parent


@pytest.fixture
def fetch(server, project):
    """Return a function that runs the tool. It always gives both addresses, so no real server is asked."""
    address = f"http://127.0.0.1:{server.server_port}"
    flags = ["--unicode-url", f"{address}/unicode", "--harfbuzz-url", f"{address}/harfbuzz"]

    def run(*parts):
        command = [sys.executable, project / "tools/fetch_test_data.py", *parts, *flags]
        return subprocess.run(command, env=os.environ | {"no_proxy": "*"}, capture_output=True, text=True)

    return run


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("a.ttf;;U+0041,U+0042;[A=0+500|B=1@-20,30+0]", {"text": "AB", "glyphs": [["A", 0, 0], ["B", 480, 30]]}),
        ("a.ttf;--no-glyph-names;41,42;[7=0+-5|8=1+9]", {"text": "AB", "glyphs": [[7, 0, 0], [8, -5, 0]]}),
        ("a.ttf;--show-extents;U+1F600;[gid4=0+9<0,1,2,-3>]", {"text": "\U0001f600", "glyphs": [["gid4", 0, 0]]}),
        ("a.ttf;--no-clusters --no-positions --direction=r;41;[A]", {"glyphs": [["A"]], "direction": "rtl"}),
        ('a.ttf;--features="-liga,salt=2" --language fa;41;[A]', {"features": ["-liga", "salt=2"], "language": "fa"}),
        (
            "a.ttc;--face-index=0 --variations=wght=.5,wdth=9;41;[A]",
            {"index": 0, "variations": {"wght": 0.5, "wdth": 9}},
        ),
    ],
)
def test_a_line_of_harfbuzz_becomes_a_case(line, expected):
    case = convert_line(line)
    assert {key: case[key] for key in expected} == expected


@pytest.mark.parametrize("font", ["..", "..\\..\\a.ttf", "C:a.ttf"])
def test_the_name_of_a_font_cannot_lead_to_another_folder(font):
    with pytest.raises(ValueError, match="not a plain file name"):
        convert_line(f"{font};;41;[A]")


def test_only_the_pinned_files_are_written_and_they_replace_older_ones(fetch, server, project):
    server.files[ARCHIVE] = zip_archive(SMALL_REPOSITORY | {"../../../outside.txt": b"", f"{TESTS}/fonts/b.ttf": b""})
    (project / "test-data/ucd").mkdir(parents=True)
    (project / "test-data/ucd/old.txt").touch()
    assert fetch().returncode == 0
    assert contents(project / "test-data") == {
        "ucd/auxiliary/A.txt": b"properties",
        "cases/harfbuzz/COPYING": b"licence",
        "cases/harfbuzz/COPYING-fonts": b"font licence",
        "cases/harfbuzz/fonts/a.ttf": b"font",
        "cases/harfbuzz/cases.jsonl": b'{"from": "simple:2", "font": "a.ttf", "text": "A", "glyphs": [["A", 0, 0]]}\n',
    }
    assert not list(project.parent.rglob("outside.txt"))


def archive_with(name, content):
    return zip_archive(SMALL_REPOSITORY | {f"{TESTS}/{name}": content})


BAD_DOWNLOADS = {
    "404": (UCD_FILE, None),
    "test_data.toml expects": (UCD_FILE, b"other properties"),
    "not a readable ZIP archive": (ARCHIVE, b"<html>"),
    "has no file": (ARCHIVE, zip_archive({})),
    "checksum of HarfBuzz's fonts": (ARCHIVE, archive_with("fonts/a.ttf", b"other font")),
    "checksum of HarfBuzz's texts": (ARCHIVE, archive_with("tests/simple.tests", b"\na.ttf;;42;[B]")),
    "Line 2 of simple.tests": (ARCHIVE, archive_with("tests/simple.tests", b"# Only one line")),
}


@pytest.mark.parametrize("message", BAD_DOWNLOADS)
def test_a_bad_download_is_reported_and_leaves_the_older_data(fetch, server, project, message):
    path, content = BAD_DOWNLOADS[message]
    server.files[path] = content
    for name in ("ucd", "cases/harfbuzz"):
        (project / "test-data" / name).mkdir(parents=True)
        (project / "test-data" / name / "old.txt").touch()
    result = fetch("ucd" if path == UCD_FILE else "harfbuzz")
    assert result.returncode == 1
    assert result.stderr.startswith("error: ")
    assert message in result.stderr
    assert contents(project / "test-data") == {"ucd/old.txt": b"", "cases/harfbuzz/old.txt": b""}


def test_a_download_that_ends_early_leaves_no_folder(fetch, server, project):
    server.missing_bytes = 5
    assert "ended after 10 of 15 bytes" in fetch().stderr
    assert not (project / "test-data").exists()


def test_a_failure_while_writing_leaves_no_half_written_folder(fetch, server, project):
    # The first file has the name that the second needs for its folder.
    first_pin = f'"auxiliary" = "{hashlib.sha256(b"").hexdigest()}"\n'
    (project / "tools/test_data.toml").write_text(SMALL_PINS.replace('"auxiliary/', first_pin + '"auxiliary/'))
    server.files["/unicode/1.0.0/ucd/auxiliary"] = b""
    assert "Cannot write to" in fetch().stderr
    assert list((project / "test-data").iterdir()) == []


def harfbuzz_line(case):
    """Return a case in HarfBuzz's notation. The glyphs have no advances, so each offset is the whole position."""
    options = [f"--{name}={case[name]}" for name in ("language", "direction") if name in case]
    if "index" in case:
        options.append(f"--face-index={case['index']}")
    if "features" in case:
        options.append("--features=" + ",".join(case["features"]))
    if "variations" in case:
        options.append("--variations=" + ",".join(f"{axis}={value}" for axis, value in case["variations"].items()))
    if len(case["glyphs"][0]) == 1:
        options.append("--no-positions")
        glyphs = [str(name) for [name] in case["glyphs"]]
    else:
        glyphs = [f"{name}=0@{x},{y}+0" for name, x, y in case["glyphs"]]
    code_points = ",".join(f"U+{ord(character):04X}" for character in case["text"])
    return f"../fonts/{case['font']};{' '.join(options)};{code_points};[{'|'.join(glyphs)}]"


def harfbuzz_repository(folder):
    """Return the files of HarfBuzz's repository, as far as they can be made again from our cases."""
    lines_by_file = defaultdict(dict)
    for case in map(json.loads, (folder / "cases.jsonl").read_text(encoding="utf-8").splitlines()):
        name, number = case["from"].split(":")
        lines_by_file[name][int(number)] = harfbuzz_line(case)
    files = SMALL_REPOSITORY | {f"{TESTS}/fonts/{name}": font for name, font in contents(folder / "fonts").items()}
    for name, lines in lines_by_file.items():
        files[f"{TESTS}/tests/{name}.tests"] = "\n".join(lines.get(number, "#") for number in range(1, max(lines) + 1))
    return files


@pytest.mark.slow
@pytest.mark.needs_install
def test_the_real_tests_skip_before_the_fetch_and_pass_after_it(fetch, server, project, ucd_file, harfbuzz_folder):
    shutil.copytree(ROOT / "tools", project / "tools", dirs_exist_ok=True)
    shutil.copytree(ROOT / "tests", project / "tests", ignore=shutil.ignore_patterns("__pycache__", "release"))
    shutil.copy(ROOT / "pyproject.toml", project)
    pins = tomllib.loads((ROOT / "tools/test_data.toml").read_text(encoding="utf-8"))
    for version, names in pins["ucd"].items():
        server.files |= {f"/unicode/{version}/ucd/{name}": ucd_file(name).read_bytes() for name in names}
    server.files[f"/harfbuzz/{pins['harfbuzz']['commit']}.zip"] = zip_archive(harfbuzz_repository(harfbuzz_folder))

    def run_real_tests():
        tests = [
            "tests/shaping/test_harfbuzz_cases.py",
            "tests/bidi/test_conformance.py::test_every_segmentation_case_gives_the_expected_boundaries",
        ]
        environment = {name: value for name, value in os.environ.items() if not name.startswith("BIDILAYOUT_")}
        environment["PYTHONPATH"] = str(ROOT)
        command = [sys.executable, "-m", "pytest", *tests]
        return subprocess.run(command, cwd=project, env=environment, capture_output=True, text=True).stdout

    assert "= 4 skipped in" in run_real_tests()
    assert fetch().returncode == 0
    assert "= 4 passed in" in run_real_tests()
    assert contents(project / "test-data/cases/harfbuzz/fonts") == contents(harfbuzz_folder / "fonts")
