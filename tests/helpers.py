"""Readable ways to write right-to-left test text, and to look at results."""

import string

import numpy as np
from hypothesis import strategies as st

import bidilayout as bl

LRM, RLM, ALM = "\u200e", "\u200f", "\u061c"
LRE, RLE, PDF, LRO, RLO = "\u202a", "\u202b", "\u202c", "\u202d", "\u202e"
LRI, RLI, FSI, PDI = "\u2066", "\u2067", "\u2068", "\u2069"
ZWSP, ZWNJ, ZWJ, WJ, SHY, NBSP = "\u200b", "\u200c", "\u200d", "\u2060", "\xad", "\xa0"

CHARACTER_OF_CLASS = {
    "L": "a",
    "R": "\u05d0",
    "AL": "\u0628",
    "EN": "1",
    "AN": "\u0661",
    "ES": "+",
    "ET": "$",
    "CS": ",",
    "NSM": "\u0300",
    "BN": SHY,
    "B": "\u2029",
    "S": "\t",
    "WS": " ",
    "ON": "!",
    "LRE": LRE,
    "RLE": RLE,
    "PDF": PDF,
    "LRO": LRO,
    "RLO": RLO,
    "LRI": LRI,
    "RLI": RLI,
    "FSI": FSI,
    "PDI": PDI,
}

HEBREW_LETTERS = "".join(map(chr, range(0x5D0, 0x5EA)))
BEH, YEH, TEH, LAM, ALEF, FATHA, SHADDA = "\u0628", "\u064a", "\u062a", "\u0644", "\u0627", "\u064e", "\u0651"
HOUSE = BEH + YEH + TEH
TECHNOLOGIST = f"\U0001f469{ZWJ}\U0001f4bb"

PIECES = [
    *("abc", "office", "AV", "e\u0301", "x", " ", " ", " ", "  ", "12", "3.5", "\u0661\u0662", "\u05d0\u05d1"),
    *("\u05d1\u05b8\u05bc", HOUSE, LAM + ALEF, BEH * 4, BEH + SHADDA + FATHA, "(", ")", "[", "]", ",", "-", "!"),
    *("\u2211", "\u2260", "\n", "\t", "\u2028", NBSP, SHY, ZWSP, ZWJ, ZWNJ, RLM, RLI, LRI, PDI, RLO, LRE, PDF),
    TECHNOLOGIST,
]
mixed_text = st.lists(st.sampled_from(PIECES), max_size=24).map("".join)


def hebrew(notation):
    """Capitals become Hebrew letters."""
    return notation.translate(str.maketrans(string.ascii_uppercase, HEBREW_LETTERS))


def display(notation, base_dir=None, **options):
    """The display order of a text in which capitals are right-to-left."""
    shown = bl.get_display(hebrew(notation), base_dir, **options)
    return shown.translate(str.maketrans(HEBREW_LETTERS, string.ascii_uppercase))


def glyphs(page):
    return [glyph for line in page.lines for run in line.runs for glyph in run.glyphs]


def glyph_at(page, index):
    return next(glyph for glyph in glyphs(page) if glyph.cluster == index)


def font_at(page, index):
    return next(run.font for line in page.lines for run in line.runs if run.start <= index < run.end)


def names(page):
    """The names of the glyphs that advance, in logical order."""
    found = [
        (g.cluster, run.font.glyph_name(g.id)) for n in page.lines for run in n.runs for g in run.glyphs if g.advance
    ]
    return [name for _, name in sorted(found)]


def order(line):
    """The indices of a line's visible glyphs from left to right."""
    visible = len(line.text.rstrip()) + line.start
    return list(dict.fromkeys(g.cluster for run in line.runs for g in run.glyphs if g.cluster < visible))


def alpha(page, **options):
    return np.asarray(page.to_image(background=None, **options))[..., 3].astype(int)


def art(page, **options):
    """The pixels as rows of # (full), + (partial) and . (empty)."""
    return ["".join("#" if v == 255 else "+" if v else "." for v in row) for row in alpha(page, **options)]


def count_color(image, color):
    return int((np.asarray(image.convert("RGB")) == color).all(axis=2).sum())
