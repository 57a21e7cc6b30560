"""check_font, check_mirroring and the command `explain`. In the test data, capitals stand for Hebrew letters."""

import json
import unicodedata

import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.typefaces import bundled

from .. import font_factory as factory
from ..font_factory import BLOCK, CLOSING, OPENING, STEP, STEP_MIRRORED
from ..helpers import HOUSE, LRI, PDF, PDI, RLE, RLO, count_color, hebrew

RTLM = "feature rtlm { sub u2211 by mirrored; } rtlm;"
SMALL_CLOSING = [tuple(edge // 2 for edge in rectangle) for rectangle in CLOSING]


@pytest.mark.parametrize(
    ("shapes", "features", "verdicts", "status"),
    [
        ({"(": OPENING, ")": CLOSING}, None, ["pair", "pair"], 0),
        ({"∑": STEP, "mirrored": STEP_MIRRORED}, RTLM, ["rtlm"], 0),
        ({"∑": BLOCK}, None, ["symmetric"], 0),
        ({"∑": STEP}, None, ["no-mirrored-form"], 0),
        ({"(": OPENING}, None, ["pair-missing"], 1),
        ({"(": OPENING, ")": OPENING}, None, ["not-mirror-image"] * 2, 1),
        ({"(": OPENING, ")": BLOCK}, None, ["not-mirror-image"] * 2, 1),
        ({"(": OPENING, ")": SMALL_CLOSING}, None, ["not-mirror-image"] * 2, 1),
        ({"(": OPENING, ")": []}, None, ["not-mirror-image"] * 2, 1),
        ({"∑": STEP, "mirrored": STEP}, RTLM, ["not-mirror-image"], 1),
        ({"(": CLOSING, ")": OPENING}, None, ["wrong-way"] * 2, 1),
    ],
)
def test_each_defect_of_a_font_gets_its_verdict_and_exit_status(cli, tmp_path, shapes, features, verdicts, status):
    path = tmp_path / "font.ttf"
    path.write_bytes(factory.build(shapes, features=features))
    assert [record.verdict for record in bl.check_font(path)] == verdicts
    result = cli("mirrors", "--font", path, "--json")
    assert result.status == status
    assert [record["verdict"] for record in json.loads(result.out)["characters"]] == verdicts


def test_correct_fonts_have_no_faults(dejavu, amiri):
    for font in (dejavu, amiri, *bundled.FAMILIES):
        assert [record for record in bl.check_font(font) if record.fault] == []


def test_a_flip_is_approximate_if_the_character_has_a_part_that_must_not_be_mirrored(dejavu):
    approximate = {record.character for record in bl.check_font(dejavu) if record.approximate}
    assert set("∛∜∲∳") <= approximate
    assert approximate.isdisjoint("√∑∫∮")
    assert not any(record.approximate for record in bl.check_font("Noto Sans Math"))  # it has rtlm forms


def test_a_font_audit_prints_a_table_and_draws_a_sheet_and_can_be_strict(cli, amiri, tmp_path):
    result = cli("mirrors", "--font", amiri, "-o", tmp_path / "sheet.png")
    assert result.status == 0
    assert "U+221A      rtlm" in result.out
    assert "SQUARE ROOT" in result.out
    assert count_color(Image.open(tmp_path / "sheet.png"), (0, 0, 0)) > 500
    assert cli("mirrors", "--font", amiri, "--strict").status == 1


def test_the_report_has_a_record_for_each_mirrored_character(dejavu):
    font = bl.Font(dejavu)
    report = bl.check_mirroring(hebrew("A (B) ∛ G a<b"), font=font)
    assert [(record.index, record.level, record.glyph, record.method, record.verdict) for record in report] == [
        (2, 1, font.glyph_id(")"), "pair", "ok"),
        (4, 1, font.glyph_id("("), "pair", "ok"),
        (6, 1, font.glyph_id("∛"), "flip", "approximate"),
        (11, 2, font.glyph_id("<"), None, "ok"),
    ]
    assert report.ok
    assert report[0].font == font


def test_faults_of_the_font_show_in_the_text():
    swapped = factory.build({"(": CLOSING, ")": OPENING})
    report = bl.check_mirroring("(∑)", font=swapped, fallback="none")
    assert [record.verdict for record in report] == ["wrong-way", "missing", "wrong-way"]
    assert not report.ok


@pytest.mark.parametrize(
    ("text", "mistakes"),
    [
        ("a «B» C", [("same-way", (2, 4))]),
        (f"A ({RLE}B{PDF} {LRI}c){PDI}", [("same-way", (2, 9))]),
        ("A (B( C", [("same-way", (2, 4))]),
        ("A )B( C )D(", [("reversed", (2, 4)), ("reversed", (8, 10))]),
        ("A ] B [ C", [("reversed", (2, 6))]),
        (f"a\n{RLO}b", [("unterminated", (2,))]),
        (f"{LRI}{RLE}a{PDI}{PDF}", [("unterminated", (1,)), ("stray", (4,))]),
        ("A (B) (c) [D (E)] «F» 1) G 2) H", []),
        ("er sagte »ja« :) :)", []),
    ],
)
def test_wrong_brackets_and_unbalanced_controls_are_found_at_their_indices(cli, text, mistakes):
    assert [(mistake.kind, mistake.indices) for mistake in bl.check_mirroring(hebrew(text)).mistakes] == mistakes
    assert cli("mirrors", hebrew(text)).status == bool(mistakes)


class TestExplain:
    def test_json_gives_the_rules_level_and_position_of_each_character(self, cli):
        characters = json.loads(cli("explain", f"{HOUSE} 1 (a) b ", "--json").out)["characters"]
        rules = [[change["rule"] for change in character["rules"]] for character in characters]
        assert (rules[0], rules[4], rules[6], rules[7]) == (["W3"], ["W2", "I2"], ["N0", "L4"], ["I2"])
        assert [character["position"] for character in characters] == list(range(11, -1, -1))
        assert (characters[4]["class"], characters[4]["level"], characters[4]["name"]) == ("EN", 2, "DIGIT ONE")

    def test_rule_l1_and_tailorings_are_listed_among_the_rules(self, cli):
        wrapped = json.loads(cli("explain", hebrew("A bbb ccc"), "--json", "--width", 70).out)["characters"]
        assert wrapped[5]["rules"][-1] == {"rule": "L1", "value": 1}
        assert "tailoring:e" in cli("explain", "www.a.b", "--tailoring", "iris").out
        assert "office:2" in cli("explain", "(a)b", "--direction", "rtl", "--tailoring", "brackets=office").out

    @pytest.mark.parametrize("command", ["explain", "mirrors"])
    def test_prints_nothing_that_a_terminal_would_act_on(self, cli, command):
        out = cli(command, f"{HOUSE}(\x1b[31m{RLO}\x07\x9b\u05d0").out
        assert "LEFT PARENTHESIS" in out
        assert out.isascii()
        assert not any(unicodedata.category(character) == "Cc" for character in out.replace("\n", ""))

    @pytest.mark.parametrize(
        ("arguments", "display"),
        [
            (["--notation", "car is THE CAR"], "car is RAC EHT"),
            (["A 1-2", "--notation", "arabic"], "2-1 A"),
            (["A 1-2", "--notation", "hebrew"], "1-2 A"),
            (["a}bc^", "--notation=english"], "acb"),
            (["A1+2 N1+2", "--notation", "mixed"], "1+2N 2+1A"),
        ],
    )
    def test_notation_is_displayed_according_to_its_character_map(self, cli, arguments, display):
        assert f"Display: {display}\n" in cli("explain", *arguments).out

    def test_the_diagram_has_a_colour_for_each_direction(self, cli, tmp_path):
        assert cli("explain", hebrew("a B\u05b8\u200f\nc"), "-o", tmp_path / "order.png").status == 0
        image = Image.open(tmp_path / "order.png")
        assert count_color(image, (217, 95, 2))
        assert count_color(image, (31, 105, 190))
