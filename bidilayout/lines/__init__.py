"""From shaped paragraphs to placed lines: breaking, fitting, justifying and ordering.

A line goes through these steps:

1. `paragraph_glyphs.py` shapes a paragraph once, and `shaped.py` pairs those glyphs with the options of one box.
2. `breaking.py` calls a line breaker (`greedy.py`, `balanced.py` or `optimal.py`). That tries drafts (`draft.py`),
   which end at the places that `opportunities.py` and `hyphenation.py` allow. `widths.py` measures them.
3. `fitting.py` handles a text that is too long for its box, with the help of `ellipsis.py`.
4. `line_boxes.py` finishes each chosen draft: it justifies it (`justify.py`, `kashida.py`), puts its runs in visual
   order and gives it a height (`line_heights.py`).
5. `line_placement.py` gives each line its position in the box, and `leaders.py` fills its tabs with dots.

`flow.py` is the entry point to step 2. For a region, it uses `available_space.py`, `region_rows.py` and
`region_alignment.py` in place of `breaking.py`. Tabs are handled by `tabs.py` and `tab_columns.py`.

These terms are used:

- A *box* is the rectangle that the text is laid out in. A *region* is another shape, such as an ellipse or a mask.
  In a *chain* of boxes, each box continues the text of the one before it.
- A *flow* is a text together with its box or region.
- A *run* holds the glyphs of a range of text that has one font, style and direction. A *cluster* is a part of a run
  that cannot be divided, such as a letter with its marks.
- A glyph's *advance* is the space that it takes in the line, and its *ink* is its visible shape. An *em* is the font
  size, used as a unit.
- A bidi *level* is even for left-to-right text and odd for right-to-left text. L1 and L2 are rules of the Unicode
  Bidirectional Algorithm. *Logical order* is the order of typing, and *visual order* goes from left to right.
- A *draft* is a line that is measured, but not yet finished. Its *extent* is its indent plus its width. White space
  at its end *hangs*: it stands outside the line, and does not count.
- A *forced break* is one that the text itself holds, such as a newline. A *row* of text, or *typed line*, is the text
  between two of them. A row *of a region* is something else: a band across the region, which holds lines.

The same code serves horizontal and vertical text, so it avoids the words "width" and "height" for the box. The *line
length* is the size of the box along its lines, and the *block size* is its size across them. The coordinate u runs
along the lines and v runs across them. All lengths are in pixels, and all indices count from the start of the text.
"""
