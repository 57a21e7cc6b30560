"""The blank characters. At the end of a line they hang: they do not count towards the line's width."""

LINE_SEPARATORS = "\v\f\u2028"  # These end a line, but not its paragraph.
_SPACES = " \t\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u205f\u3000"
_PARAGRAPH_AND_UNIT_SEPARATORS = "\n\r\x1c\x1d\x1e\x1f\x85\u2029"
_BIDI_CONTROLS = "\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"
_ZERO_WIDTH_SPACES = "\u200b\u2060\ufeff"

# These are the characters that the bidi rule L1 resets at the end of a line. Of the class BN, only the zero-width
# spaces are included: joiners and tags belong to the grapheme before them.
BLANKS = _SPACES + LINE_SEPARATORS + _PARAGRAPH_AND_UNIT_SEPARATORS + _BIDI_CONTROLS + _ZERO_WIDTH_SPACES
