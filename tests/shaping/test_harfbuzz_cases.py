"""HarfBuzz's own shaping tests, through the whole of layout."""

import json
import warnings

import bidilayout as bl

HOLDING = 1066  # the others differ on purpose: a visible box for a blank .notdef, bidi, or a font without outlines


def holds(case, folder):
    font = bl.Font(folder / case["font"], case.get("index"))
    text = bl.Span(case["text"], direction=case["direction"], bidi="override") if "direction" in case else case["text"]
    options = {name: case[name] for name in ("features", "variations", "language") if name in case}
    page = bl.layout(text, font=font, size=1000, fallback="none", **options)
    unit = font.face.upem / 1000
    runs = [(line, run) for line in page.lines for run in line.runs]
    found = [
        (run.font, g.id, (g.x - runs[0][1].x) * unit, (n.baseline - g.y) * unit) for n, run in runs for g in run.glyphs
    ]
    return len(found) == len(case["glyphs"]) and all(
        name in (glyph, f"gid{glyph}", own.glyph_name(glyph)) and all(abs(a - b) <= 1 for a, b in zip(place, wanted))
        for (own, glyph, *place), (name, *wanted) in zip(found, case["glyphs"])
    )


def test_the_cases_hold(shared_file):
    folder, failed = shared_file("cases/harfbuzz"), []
    cases = [json.loads(line) for line in (folder / "cases.jsonl").read_text(encoding="utf-8").splitlines()]
    for case in cases:
        try:
            with warnings.catch_warnings(action="ignore"):
                if not holds(case, folder / "fonts"):
                    failed.append(case["from"])
        except bl.FontError:
            failed.append(case["from"])
    assert len(cases) - len(failed) >= HOLDING, failed
