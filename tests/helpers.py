"""Helpers for writing right-to-left test text readably, and for looking at the results."""

import string

import numpy as np
from hypothesis import strategies as st

import bidilayout as bl

# The bidi controls, by their abbreviations in UAX #9: marks, then embeddings and overrides, then isolates.
LRM = "\u200e"
RLM = "\u200f"
ALM = "\u061c"
LRE = "\u202a"
RLE = "\u202b"
PDF = "\u202c"
LRO = "\u202d"
RLO = "\u202e"
LRI = "\u2066"
RLI = "\u2067"
FSI = "\u2068"
PDI = "\u2069"

ZWSP = "\u200b"  # zero width space
ZWNJ = "\u200c"  # zero width non-joiner
ZWJ = "\u200d"  # zero width joiner
WJ = "\u2060"  # word joiner
SHY = "\xad"  # soft hyphen
NBSP = "\xa0"  # no-break space

# One character of each bidi class.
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

# Five Arabic letters, and two marks.
BEH = "\u0628"
YEH = "\u064a"
TEH = "\u062a"
LAM = "\u0644"
ALEF = "\u0627"
FATHA = "\u064e"
SHADDA = "\u0651"

HOUSE = BEH + YEH + TEH  # the Arabic word for "house", in which all three letters join
TECHNOLOGIST = f"\U0001f469{ZWJ}\U0001f4bb"  # two emoji that are joined into one

# Hypothesis joins these pieces into texts that mix directions, marks, ligatures, controls and line breaks.
PIECES = [
    *("abc", "office", "AV", "e\u0301", "x", " ", " ", " ", "  ", "12", "3.5", "\u0661\u0662", "\u05d0\u05d1"),
    *("\u05d1\u05b8\u05bc", HOUSE, LAM + ALEF, BEH * 4, BEH + SHADDA + FATHA, "(", ")", "[", "]", ",", "-", "!"),
    *("\u2211", "\u2260", "\n", "\t", "\u2028", NBSP, SHY, ZWSP, ZWJ, ZWNJ, RLM, RLI, LRI, PDI, RLO, LRE, PDF),
    TECHNOLOGIST,
]
mixed_text = st.lists(st.sampled_from(PIECES), max_size=24).map("".join)


def hebrew(notation):
    """Return the text with Hebrew letters in place of its capitals."""
    return notation.translate(str.maketrans(string.ascii_uppercase, HEBREW_LETTERS))


def display(notation, base_dir=None, **options):
    """Return the display order of a text in which capitals stand for right-to-left letters."""
    displayed = bl.get_display(hebrew(notation), base_dir, **options)
    return displayed.translate(str.maketrans(HEBREW_LETTERS, string.ascii_uppercase))


def glyphs(layout):
    """Return all the glyphs of a layout, line by line and from left to right."""
    return [glyph for line in layout.lines for run in line.runs for glyph in run.glyphs]


def glyph_at(layout, index):
    """Return the first glyph of the cluster that starts at this index of the text."""
    return next(glyph for glyph in glyphs(layout) if glyph.cluster == index)


def font_at(layout, index):
    """Return the font of the character at this index of the text."""
    return next(run.font for line in layout.lines for run in line.runs if run.start <= index < run.end)


def names(layout):
    """Return the names of the glyphs that have an advance, in logical order."""
    runs = [run for line in layout.lines for run in line.runs]
    pairs = [(glyph.cluster, run.font.glyph_name(glyph.id)) for run in runs for glyph in run.glyphs if glyph.advance]
    return [name for _, name in sorted(pairs)]


def order(line):
    """Return the text indices of a line's glyphs from left to right, without its trailing white space."""
    visible_end = line.start + len(line.text.rstrip())
    clusters = [glyph.cluster for run in line.runs for glyph in run.glyphs if glyph.cluster < visible_end]
    return list(dict.fromkeys(clusters))


def alpha(layout, **options):
    """Render a layout without a background, and return its alpha channel as an array."""
    return np.asarray(layout.to_image(background=None, **options))[..., 3].astype(int)


def art(layout, **options):
    """Render a layout as rows of characters: # for a full pixel, + for a partial one and . for an empty one."""
    symbols = {0: ".", 255: "#"}
    return ["".join(symbols.get(level, "+") for level in row) for row in alpha(layout, **options)]


def count_color(image, color):
    """Return how many pixels of the image have exactly this RGB colour."""
    return int((np.asarray(image.convert("RGB")) == color).all(axis=2).sum())
