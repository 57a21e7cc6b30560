"""The key to the rule codes of `explain` is complete, both in --help and in the manual."""

import inspect
import json
import re

from bidilayout.bidi import reference
from bidilayout.checks import ordering_trace
from bidilayout.cli.explain import RULE_KEY

from ..conftest import ROOT
from ..helpers import HOUSE, PDF, RLE, hebrew


def test_the_key_lists_every_code_that_the_algorithm_can_record():
    source = inspect.getsource(reference) + inspect.getsource(ordering_trace)
    literal_codes = set(re.findall(r'Change\("(\w+)"', source))
    # The other codes are the names of the functions that apply the rules.
    function_codes = {rule.__name__.upper() for rule in (*reference.TYPE_RULES, reference.i1, reference.i2)}
    assert set(RULE_KEY) == literal_codes | function_codes


def test_explain_can_print_every_code_of_the_key(cli):
    commands = [
        (f"a\u0301 1.5% {HOUSE} 2, {HOUSE} (b) {RLE}c{PDF}",),
        (hebrew("A (B) b\tc"),),
        ("(a)b www.a.b", "--direction", "rtl", "--tailoring", "brackets=office,iris"),
    ]
    printed_codes = set()
    for arguments in commands:
        for character in json.loads(cli("explain", *arguments, "--json").out)["characters"]:
            printed_codes.update(change["rule"] for change in character["rules"])
    assert printed_codes == set(RULE_KEY)


def test_the_manual_has_the_same_key():
    manual = (ROOT / "docs/mirroring.md").read_text(encoding="utf-8")
    section = manual.partition("### Rule codes\n")[2].partition("\n#")[0]
    assert re.findall(r"^\| `(\w+)` \| (.+) \|$", section, re.MULTILINE) == list(RULE_KEY.items())


def test_the_output_points_to_the_key_in_the_help(cli):
    assert cli("explain", HOUSE).out.endswith("bidilayout explain --help\n")
    help_text = " ".join(cli("explain", "--help").out.split())
    for code, meaning in RULE_KEY.items():
        assert f"{code} {meaning}" in help_text
