"""Run HarfBuzz's shaping tests through the whole of `bl.layout`, and compare the glyphs and their positions."""

import json
import warnings

import bidilayout as bl

FONT_SIZE = 1000
TOLERANCE = 1  # font units

NEUTRAL_ARABIC_PUNCTUATION = (
    "The text has no letter, so HarfBuzz guesses left to right. It has Arabic punctuation of the bidi class AL, "
    "so the bidi algorithm orders it from right to left."
)
BLANK_NOTDEF = (
    "The font has none of the characters, and its .notdef glyph is blank. We draw visible boxes from a bundled font, "
    "which has a space, so the first glyph is not .notdef."
)
NO_OUTLINES = "The font has no table of outlines or bitmaps. It can draw nothing, so we refuse it."

# The cases in which we differ from HarfBuzz on purpose, each with its reason.
EXPECTED_FAILURES = {
    "arabic-fallback-shaping:5": NEUTRAL_ARABIC_PUNCTUATION,
    "arabic-fallback-shaping:6": NEUTRAL_ARABIC_PUNCTUATION,
    "arabic-fallback-shaping:10": NEUTRAL_ARABIC_PUNCTUATION,
    "arabic-fallback-shaping:11": NEUTRAL_ARABIC_PUNCTUATION,
    "cluster:10": BLANK_NOTDEF,
    "cluster:11": BLANK_NOTDEF,
    "cluster:12": BLANK_NOTDEF,
    "cluster:13": BLANK_NOTDEF,
    "cluster:14": BLANK_NOTDEF,
    "cluster:15": BLANK_NOTDEF,
    "cluster:16": BLANK_NOTDEF,
    "cluster:17": BLANK_NOTDEF,
    "context-matching:5": NO_OUTLINES,
    "indic-decompose:1": NO_OUTLINES,
    "indic-misc:2": NO_OUTLINES,
    "indic-consonant-with-stacker:5": (
        "Unicode's Script_Extensions give U+1CF5 to Bengali only. So it and the Devanagari letter after it are "
        "shaped separately, and form no ligature. HarfBuzz shapes both as Devanagari."
    ),
    "item-context:10": (
        "The mark and its dotted circle are at the expected positions, but are listed in the other order. We shape "
        "the lone fatha as Arabic in a left-to-right paragraph. HarfBuzz finds no script for it."
    ),
    "use-vowel-letter-spoofing:23": (
        "The font lacks the vowel sign, and its .notdef glyph is blank. We draw a visible box from a bundled font, "
        "in a separate run, so HarfBuzz does not see the forbidden sequence and adds no dotted circle."
    ),
}


def laid_out_glyphs(case, font_folder):
    """Return (font, glyph id, x, y) for each glyph of a case, in font units from the start of the first run."""
    font = bl.Font(font_folder / case["font"], case.get("index"))
    text = case["text"]
    if "direction" in case:
        text = bl.Span(text, direction=case["direction"], bidi="override")
    options = {name: case[name] for name in ("features", "variations", "language") if name in case}
    with warnings.catch_warnings(action="ignore"):
        layout = bl.layout(text, font=font, size=FONT_SIZE, fallback="none", **options)

    units_per_pixel = font.face.upem / FONT_SIZE
    origin = next((run.x for line in layout.lines for run in line.runs), 0)
    return [
        (run.font, glyph.id, (glyph.x - origin) * units_per_pixel, (line.baseline - glyph.y) * units_per_pixel)
        for line in layout.lines
        for run in line.runs
        for glyph in run.glyphs
    ]


def glyph_matches(actual, expected):
    """Return whether a glyph is the expected one. A case gives its name or its id, and may leave out its position."""
    font, glyph_id, *position = actual
    name, *expected_position = expected
    is_same_glyph = name in (glyph_id, f"gid{glyph_id}", font.glyph_name(glyph_id))
    return is_same_glyph and all(abs(a - b) <= TOLERANCE for a, b in zip(position, expected_position))


def passes(case, font_folder):
    try:
        glyphs = laid_out_glyphs(case, font_folder)
    except bl.FontError:
        return False
    return len(glyphs) == len(case["glyphs"]) and all(map(glyph_matches, glyphs, case["glyphs"]))


def test_every_case_passes_except_the_expected_failures(harfbuzz_folder):
    lines = (harfbuzz_folder / "cases.jsonl").read_text(encoding="utf-8").splitlines()
    cases = [json.loads(line) for line in lines]
    failures = {case["from"] for case in cases if not passes(case, harfbuzz_folder / "fonts")}
    assert len(cases) == 1084
    assert failures == set(EXPECTED_FAILURES)
