"""A call gives the lines and positions that it gave in a release, unless intended_differences.toml says why not.

tools/record_layouts.py wrote the records with each release. It also shows a difference, and accepts a corrected result.
"""

import copy
import runpy

import pytest

from ..conftest import ROOT

RECORDER = runpy.run_path(str(ROOT / "tools/record_layouts.py"))
RELEASES = pytest.mark.parametrize("release", ["0de454e", "a932e08"])
is_same = RECORDER["is_same"]


def read_record(release):
    return RECORDER["read_entries"](RECORDER["record_path"](release))


def assert_results_are(expected_results, record):
    """Run the calls whose numbers are the keys of `expected_results`, and show the first few that differ."""
    pytest.importorskip("pyphen")
    reports = {}
    for number, expected in expected_results.items():
        present = RECORDER["run_call"](record[number]["call"])
        if not is_same(expected, present):
            reports[number] = RECORDER["format_difference"](record[number], expected, present)
    examples = "\n".join(list(reports.values())[:3])
    assert not reports, f"The results of calls {list(reports)} have changed. See tools/record_layouts.py.\n{examples}"


@RELEASES
def test_calls_give_the_results_of_the_release(release):
    record = read_record(release)
    listed = RECORDER["listed_numbers"](release)
    assert len(record) > 300
    assert_results_are({number: entry["result"] for number, entry in record.items() if number not in listed}, record)


@RELEASES
def test_each_intended_difference_still_occurs_and_has_not_changed_again(release):
    record = read_record(release)
    corrected = {number: entry["result"] for number, entry in RECORDER["read_corrections"](release).items()}
    assert set(corrected) == RECORDER["listed_numbers"](release)
    assert [number for number, result in corrected.items() if is_same(record[number]["result"], result)] == []
    assert_results_are(corrected, record)


@pytest.mark.parametrize(
    ("key", "value", "is_noticed"),
    [
        ("x", 0.01, False),
        ("x", 0.1, True),
        ("range", [0, 4], True),
        ("runs", [], True),
        ("glyphs", "00000000", True),
    ],
)
def test_a_changed_line_is_noticed_but_rounding_is_not(key, value, is_noticed):
    result = RECORDER["run_call"]({"text": "one two", "options": {"fallback": "bundled"}})
    changed = copy.deepcopy(result)
    changed[0]["lines"][0][key] = value
    assert is_same(result, changed) != is_noticed
