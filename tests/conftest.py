"""Fixtures for all tests: the command line, fonts, and outside programs and data. A test that lacks one is skipped."""

import io
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from bidilayout.cli import main

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("BIDILAYOUT_SHARED", ROOT.parent / "shared"))
UCD = Path(os.environ.get("BIDILAYOUT_UCD", SHARED / "ucd"))

# Hypothesis tries the same examples in every run, so that a failure can be repeated.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_installed_fonts(tmp_path_factory):
    """Keep all tests from using this machine's fonts, and from writing to the user's cache."""
    os.environ["BIDILAYOUT_FONT_PATH"] = ""
    os.environ["BIDILAYOUT_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def cli(capsys, monkeypatch):
    """Return a function that runs the command in this process, and returns its `status`, `out` and `err`."""

    def run(*arguments, stdin=b""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run


@pytest.fixture(scope="session")
def program():
    """Return a function that finds an outside program by its name, or skips the test."""

    def find(name):
        return shutil.which(name) or pytest.skip(f"the program {name}")

    return find


@pytest.fixture(scope="session")
def corpus(shared_file):
    """Return a function that reads a text of the shared corpus by its name."""
    return lambda name: shared_file(f"corpus/{name}.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def ucd_file():
    """Return a function that finds a file of the Unicode Character Database, or skips the test."""

    def find(name):
        if not (UCD / name).exists():
            pytest.skip("the Unicode Character Database (BIDILAYOUT_UCD)")
        return UCD / name

    return find


@pytest.fixture(scope="session")
def shared_file():
    """Return a function that finds a file in the shared folder, or skips the test."""

    def find(name):
        if not (SHARED / name).exists():
            pytest.skip("the corpus and recorded cases (BIDILAYOUT_SHARED)")
        return SHARED / name

    return find


@pytest.fixture(scope="session")
def dejavu():
    """Return the path of DejaVu Sans, which has Latin, Hebrew and Arabic letters."""
    return str(ROOT / "tests/fonts/DejaVuSans.ttf")


@pytest.fixture(scope="session")
def amiri():
    """Return the path of Amiri, an Arabic font with many ligatures and contextual forms."""
    return str(ROOT / "tests/fonts/Amiri-Regular.ttf")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Count a skipped test as failed if BIDILAYOUT_NO_SKIPS is set, as it is in .ci/run."""
    report = yield
    if report.skipped and os.environ.get("BIDILAYOUT_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure here. This test needs {report.longrepr[2]}"
    return report


def pytest_terminal_summary(terminalreporter):
    """Print what the skipped tests need."""
    if skipped := terminalreporter.stats.get("skipped"):
        needs = ", ".join(sorted({report.longrepr[2].removeprefix("Skipped: ") for report in skipped}))
        terminalreporter.write_line(
            f"{len(skipped)} tests skipped because they need {needs}; see docs/architecture.md."
        )
