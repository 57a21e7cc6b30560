"""From shaped paragraphs to placed lines: breaking, fitting, justifying and ordering.

A line goes through these steps:

1. `paragraph_glyphs.py` shapes a paragraph once, and `shaped.py` pairs those glyphs with the options of one box.
2. A line breaker (`greedy.py`, `balanced.py` or `optimal.py`) cuts drafts of lines from the glyphs until one fits.
3. `line_boxes.py` justifies the chosen draft, puts its runs in visual order and gives it a height.
4. `line_placement.py` gives each line its position in the box, and `leaders.py` fills its tabs with dots.

The same code serves horizontal and vertical text, so it avoids the words "width" and "height" for the box. The *line
length* is the size of the box along its lines, and the *block size* is its size across them. The coordinate u runs
along the lines and v runs across them. All lengths are in pixels, and all indices count from the start of the text.
"""
