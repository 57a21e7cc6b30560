"""Where the outside material lies, and how tests without it behave."""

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

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def no_installed_fonts(tmp_path_factory):
    """No test depends on this machine's fonts, or writes to the user's cache."""
    os.environ["BIDILAYOUT_FONT_PATH"] = ""
    os.environ["BIDILAYOUT_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs the command in this process."""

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
    def find(name):
        return shutil.which(name) or pytest.skip(f"the program {name}")

    return find


@pytest.fixture(scope="session")
def corpus(shared_file):
    return lambda name: shared_file(f"corpus/{name}.txt").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def ucd_file():
    def find(name):
        if not (UCD / name).exists():
            pytest.skip("the Unicode Character Database (BIDILAYOUT_UCD)")
        return UCD / name

    return find


@pytest.fixture(scope="session")
def shared_file():
    def find(name):
        if not (SHARED / name).exists():
            pytest.skip("the corpus and recorded cases (BIDILAYOUT_SHARED)")
        return SHARED / name

    return find


@pytest.fixture(scope="session")
def dejavu():
    return str(ROOT / "tests/fonts/DejaVuSans.ttf")


@pytest.fixture(scope="session")
def amiri():
    return str(ROOT / "tests/fonts/Amiri-Regular.ttf")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("BIDILAYOUT_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"A skip is a failure here. This test needs {report.longrepr[2]}"
    return report


def pytest_terminal_summary(terminalreporter):
    if skipped := terminalreporter.stats.get("skipped"):
        needs = ", ".join(sorted({report.longrepr[2].removeprefix("Skipped: ") for report in skipped}))
        terminalreporter.write_line(f"{len(skipped)} tests skipped for want of {needs}; see docs/architecture.md.")
