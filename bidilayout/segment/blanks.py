"""The characters that hang at the end of a line."""

LINE_SEPARATORS = "\v\f\u2028"  # they end a line, but not its paragraph
_SPACES = " \t\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u205f\u3000"
_BIDI_CONTROLS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"

# What L1 resets, less the joiners and tags among class BN: those belong to the grapheme before them.
BLANKS = _SPACES + LINE_SEPARATORS + "\n\r\x1c\x1d\x1e\x1f\x85\u2029" + _BIDI_CONTROLS + "\u200b\u2060\ufeff"
