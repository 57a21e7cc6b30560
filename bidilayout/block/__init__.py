"""A block is one text that has been laid out. This package builds blocks and answers questions about them.

`building.py` is the entry point. It shapes a text (`shaped_text.py`) and sets it in a box (`typeset.py`). The result is
a `Block`, whose glyphs stand in one table (`glyph_table.py`). Drawing steps, carets, bounding boxes, JSON and the
public views of lines and runs are all made from that table.

Most positions are in *flow coordinates*: u runs along the lines and v across them. So (u, v) is (x, y) in horizontal
text, and (y, x) in vertical text. "Left" means a smaller u, and "top" a smaller v.
"""
