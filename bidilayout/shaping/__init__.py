"""Turn the text of a paragraph into glyphs.

1. `drawn_text.py` replaces the characters that must not be drawn as they are.
2. `itemize.py` cuts the paragraph into items, with help from `bare_marks.py`, `vertical.py` and `word_spaces.py`.
3. `shaper.py` gives each item to HarfBuzz (`harfbuzz.py`), and gets a run. `runs.py` defines both types.
4. `mirroring.py` mirrors brackets and similar signs, and `spacing.py` adds space between clusters.

Each other module handles one special case. These terms are used:

- An *item* is a range of text with one bidi level, script, font and style. A *run* is its glyphs.
- A *cluster* is a group of characters and glyphs that HarfBuzz does not separate, such as a letter with its marks.
- A glyph's *advance* is the space that it takes in the line. Its *ink* is its visible shape.
- A *tatweel*, or kashida, is the stroke that lengthens the join between two Arabic letters.
"""
