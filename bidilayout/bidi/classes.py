"""The bidi classes as one-character codes, and the sets of them that the rules name."""

from ..ucd import BIDI_CODES

L, R, AL = BIDI_CODES["L"], BIDI_CODES["R"], BIDI_CODES["AL"]
EN, AN, ES, ET, CS = (BIDI_CODES[name] for name in ("EN", "AN", "ES", "ET", "CS"))
NSM, BN, B, S, WS, ON = (BIDI_CODES[name] for name in ("NSM", "BN", "B", "S", "WS", "ON"))
LRE, RLE, LRO, RLO, PDF = (BIDI_CODES[name] for name in ("LRE", "RLE", "LRO", "RLO", "PDF"))
LRI, RLI, FSI, PDI = (BIDI_CODES[name] for name in ("LRI", "RLI", "FSI", "PDI"))

# Not of UAX #9: a tailoring's class for a character that is strong in its embedding's direction.
EMBEDDING = "e"

INITIATORS = LRI + RLI + FSI
ISOLATES = INITIATORS + PDI
EMBEDDINGS = LRE + RLE + LRO + RLO + PDF
REMOVED = EMBEDDINGS + BN  # X9
MAX_DEPTH = 125  # BD2

LRM, RLM, ALM = "\u200e", "\u200f", "\u061c"
CONTROL_CHARACTER = dict(zip(EMBEDDINGS + ISOLATES, "\u202a\u202b\u202d\u202e\u202c\u2066\u2067\u2068\u2069"))
CONTROLS = "".join(CONTROL_CHARACTER.values()) + LRM + RLM + ALM  # Bidi_Control


def direction_of(level: int) -> str:
    return R if level & 1 else L
