"""Checks of how fonts and texts mirror their characters, and explanations of the order of a text.

The commands `mirrors` and `explain` are built on this package.

- `mirrors`: `font_audit.py` checks a font by comparing the shapes of its glyphs (`silhouettes.py`), and `mistakes.py`
  checks how a text is typed. `mirror_report.py` joins both results.
- `explain`: `notation.py` reads the ASCII notation of papers, `ordering_trace.py` records the rules that order a text,
  and `reasons.py` puts them into sentences.

`diagrams.py` draws the images of both commands. bidi/__init__.py explains levels and the names of the rules.
"""
