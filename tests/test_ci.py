"""What .ci/run relies on: the marked commands in the README, and the way in which skipped tests are reported."""

import os
import runpy
import shutil
import subprocess
import sys

import pytest

from .conftest import ROOT

SKIPPING_TESTS = {
    "test_file.py": "import pytest\npytest.importorskip('absent_package.module')\n",
    "test_single.py": """
def test_first(program): program("absent-one")
def test_second(program): program("absent-two")
def test_data(harfbuzz_folder): pass
def test_that_passes(): pass
""",
}


@pytest.mark.parametrize("name", ["install", "test", "install-windows", "test-windows"])
def test_the_readme_marks_the_commands_that_the_checks_run(name):
    marked_block = runpy.run_path(str(ROOT / ".ci/readme.py"))["marked_block"]
    assert "pip install" in marked_block(name)


@pytest.fixture
def run_skipping_tests(tmp_path):
    """Return a function that runs SKIPPING_TESTS with our conftest.py, in a project that has no test data."""
    folder = tmp_path / "project/tests"
    folder.mkdir(parents=True)
    shutil.copy(ROOT / "tests/conftest.py", folder)
    for name, source in SKIPPING_TESTS.items():
        (folder / name).write_text(source)

    def run(**variables):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("BIDILAYOUT_")}
        environment |= {"PYTHONPATH": str(ROOT), **variables}
        command = [sys.executable, "-m", "pytest", "--continue-on-collection-errors"]
        return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)

    return run


@pytest.mark.slow
def test_one_line_says_what_the_skipped_tests_need(run_skipping_tests):
    result = run_skipping_tests()
    assert result.returncode == 0
    assert (
        "The skipped tests need the programs absent-one, absent-two; the package absent_package; "
        "the data that tools/fetch_test_data.py fetches."
    ) in result.stdout


@pytest.mark.slow
def test_skipped_tests_and_files_fail_where_skips_are_forbidden(run_skipping_tests):
    result = run_skipping_tests(BIDILAYOUT_NO_SKIPS="1")
    assert result.returncode == 1
    assert "2 failed, 1 passed, 2 errors" in result.stdout
    assert "It needs the package absent_package" in result.stdout
