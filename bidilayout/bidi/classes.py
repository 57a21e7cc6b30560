"""The bidi classes as one-character codes, and the groups of classes that the rules name.

The classes of a text are a string with one code for each character, so the rules can use string methods and regular
expressions. A character's "class" is what Unicode gives it. Its "type" is what the rules have made of that so far.
"""

from ..ucd import BIDI_CODES

# Strong classes
L = BIDI_CODES["L"]  # left-to-right letter
R = BIDI_CODES["R"]  # right-to-left letter
AL = BIDI_CODES["AL"]  # Arabic letter

# Weak classes
EN = BIDI_CODES["EN"]  # European number
AN = BIDI_CODES["AN"]  # Arabic number
ES = BIDI_CODES["ES"]  # European separator: plus and minus
ET = BIDI_CODES["ET"]  # European terminator, such as a percent or currency sign
CS = BIDI_CODES["CS"]  # common separator, such as a comma or colon
NSM = BIDI_CODES["NSM"]  # nonspacing mark
BN = BIDI_CODES["BN"]  # boundary neutral, such as a zero width joiner

# Neutral classes
B = BIDI_CODES["B"]  # paragraph separator
S = BIDI_CODES["S"]  # segment separator, such as a tab
WS = BIDI_CODES["WS"]  # white space
ON = BIDI_CODES["ON"]  # other neutral

# Explicit controls
LRE = BIDI_CODES["LRE"]  # left-to-right embedding
RLE = BIDI_CODES["RLE"]  # right-to-left embedding
LRO = BIDI_CODES["LRO"]  # left-to-right override
RLO = BIDI_CODES["RLO"]  # right-to-left override
PDF = BIDI_CODES["PDF"]  # pop directional formatting, which closes the four above
LRI = BIDI_CODES["LRI"]  # left-to-right isolate
RLI = BIDI_CODES["RLI"]  # right-to-left isolate
FSI = BIDI_CODES["FSI"]  # first strong isolate
PDI = BIDI_CODES["PDI"]  # pop directional isolate, which closes the three above

# This class is not in UAX #9. Tailorings give it to a character that is strong in the direction of its embedding.
EMBEDDING = "e"

INITIATORS = LRI + RLI + FSI
INITIATOR_OF_DIRECTION = {"ltr": LRI, "rtl": RLI, "auto": FSI}
ISOLATES = INITIATORS + PDI
EMBEDDINGS = LRE + RLE + LRO + RLO + PDF
REMOVED = EMBEDDINGS + BN  # X9 removes these classes.
MAX_DEPTH = 125  # BD2: the highest explicit level

# The names below hold real characters, not codes of classes.
LRM = "\u200e"  # left-to-right mark
RLM = "\u200f"  # right-to-left mark
ALM = "\u061c"  # Arabic letter mark
CONTROL_CHARACTER = {
    LRE: "\u202a",
    RLE: "\u202b",
    LRO: "\u202d",
    RLO: "\u202e",
    PDF: "\u202c",
    LRI: "\u2066",
    RLI: "\u2067",
    FSI: "\u2068",
    PDI: "\u2069",
}
CONTROLS = "".join(CONTROL_CHARACTER.values()) + LRM + RLM + ALM  # the Unicode property Bidi_Control


def direction_of(level: int) -> str:
    """Return R for an odd level, and L for an even one."""
    return R if level & 1 else L


def direction_mark(level: int) -> str:
    """Return the character RLM for an odd level, and LRM for an even one."""
    return RLM if level & 1 else LRM
