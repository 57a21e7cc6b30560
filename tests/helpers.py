"""Readable ways to write right-to-left test text, and to look at results."""

LRM, RLM, ALM = "\u200e", "\u200f", "\u061c"
LRE, RLE, PDF, LRO, RLO = "\u202a", "\u202b", "\u202c", "\u202d", "\u202e"
LRI, RLI, FSI, PDI = "\u2066", "\u2067", "\u2068", "\u2069"
ZWSP, ZWNJ, ZWJ, WJ, SHY, NBSP = "\u200b", "\u200c", "\u200d", "\u2060", "\xad", "\xa0"

CHARACTER_OF_CLASS = {
    **{"L": "a", "R": "\u05d0", "AL": "\u0628", "EN": "1", "AN": "\u0661", "ES": "+", "ET": "$", "CS": ","},
    **{"NSM": "\u0300", "BN": SHY, "B": "\u2029", "S": "\t", "WS": " ", "ON": "!"},
    **{"LRE": LRE, "RLE": RLE, "PDF": PDF, "LRO": LRO, "RLO": RLO},
    **{"LRI": LRI, "RLI": RLI, "FSI": FSI, "PDI": PDI},
}
