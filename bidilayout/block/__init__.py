"""A block is one text that has been laid out. This package builds blocks and answers questions about them.

A text goes through these files:

1. `building.py` is the entry point. It shapes the text (`shaped_text.py`) and sets it in a box (`typeset.py`).
2. `block.py` holds the result, and `glyph_table.py` lists its glyphs, one in each row.
3. `grapheme_cells.py`, `carets.py`, `boxes.py`, `views.py` and `layout_json.py` answer questions from that table.
4. `painting.py` and `decorations.py` make the drawing steps (`drawing_steps.py`). `bending.py` curves them.
5. `bounds.py` finds the pixels that a drawing takes.

These terms are used (shaping/__init__.py explains items, runs and clusters):

- Most positions are in *flow coordinates*: u runs along the lines and v across them. So (u, v) is (x, y) in horizontal
  text, and (y, x) in vertical text. "Left" means a smaller u, and "top" a smaller v.
- *Ink* is the visible shapes of the text, as opposed to the space that it takes in the line.
- A *cell* is the part of a line that one grapheme takes. A *bar* is a highlight, or a line such as an underline.
- A *paint* is the part of a style that colours glyphs without changing them.
- A *drawing* is the steps that paint a block. A *layer* is those of its shapes that have one colour.
- A variable `view` is a `ViewTransform`, which scales, rotates and moves a layout onto the pixels of an output. It has
  nothing to do with `views.py`.
"""
