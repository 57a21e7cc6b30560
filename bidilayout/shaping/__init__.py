"""Turn the text of a paragraph into glyphs.

itemize.py cuts the paragraph into items: ranges with one bidi level, script, font and style. shaper.py gives each
item to HarfBuzz and gets a run of glyphs. runs.py defines both types. Each other module handles one special case.
"""
