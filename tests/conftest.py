"""Fixtures for all tests: the command line, fonts, and outside programs and data. A test that lacks one is skipped."""

import io
import os
import re
import shutil
import signal
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from bidilayout.cli import main

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("BIDILAYOUT_SHARED", ROOT.parent / "shared"))
FETCHED = ROOT / "test-data"  # tools/fetch_test_data.py writes this folder.
FETCHED_DATA_NEED = "the data that tools/fetch_test_data.py fetches"

# Hypothesis tries the same examples in every run, so that a failure can be repeated.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure():
    """Let the processes that tests start receive Ctrl-C, which a shell turns off for a command in the background."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def public_data_folder(name):
    """Return a folder of public test data: the fetched one if it exists, or else the one in the shared folder."""
    return FETCHED / name if (FETCHED / name).exists() else SHARED / name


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
    folder = Path(os.environ.get("BIDILAYOUT_UCD", public_data_folder("ucd")))

    def find(name):
        if not (folder / name).exists():
            pytest.skip(FETCHED_DATA_NEED)
        return folder / name

    return find


@pytest.fixture(scope="session")
def harfbuzz_folder():
    """Return the folder with HarfBuzz's shaping tests and their fonts, or skip the test."""
    folder = public_data_folder("cases/harfbuzz")
    if not folder.exists():
        pytest.skip(FETCHED_DATA_NEED)
    return folder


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


def need_of(report):
    """Return what a skipped test needs, such as "the program qpdf"."""
    _, _, message = report.longrepr
    if missing_module := re.search(r"could not import '(\w+)", message):
        return f"the package {missing_module[1]}"
    return message.removeprefix("Skipped: ")


def fail_if_skips_are_forbidden(report):
    """Turn the report of a skip into a failure if BIDILAYOUT_NO_SKIPS is set, as it is in .ci/run."""
    if report.skipped and os.environ.get("BIDILAYOUT_NO_SKIPS"):
        reason = "It is marked as an expected failure" if hasattr(report, "wasxfail") else f"It needs {need_of(report)}"
        vars(report).pop("wasxfail", None)  # With this attribute, pytest would not count the failure.
        report.outcome = "failed"
        report.longrepr = f"A skipped test is a failure here. {reason}."
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    """Check the report of a single test for a forbidden skip."""
    return fail_if_skips_are_forbidden((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    """Check the report of a whole file for a forbidden skip. A file can skip itself while it is imported."""
    return fail_if_skips_are_forbidden((yield))


def describe_needs(needs):
    """Return the needs as one phrase, in which the programs are listed together, and so are the packages."""
    phrases = []
    remaining = sorted(set(needs))
    for kind in ("the program", "the package"):
        names = [need.removeprefix(f"{kind} ") for need in remaining if need.startswith(f"{kind} ")]
        remaining = [need for need in remaining if not need.startswith(f"{kind} ")]
        if names:
            phrases.append(f"{kind}{'s' if len(names) > 1 else ''} {', '.join(names)}")
    return "; ".join(phrases + remaining)


def pytest_terminal_summary(terminalreporter):
    """Print one line that says what the skipped tests need."""
    if skipped := terminalreporter.stats.get("skipped"):
        needs = describe_needs(map(need_of, skipped))
        terminalreporter.write_line(f'The skipped tests need {needs}. See "Tests and tools" in docs/architecture.md.')
