"""Convert between ordinary text and display strings, which are for renderers that know neither bidi nor shaping.

Ordinary text is in logical order: the order in which it is typed and read. A display string is in visual order: its
characters are stored from left to right. Its Arabic letters may also be "reshaped", which means that they are replaced
by presentation forms. Nothing here needs a font.

`ordering` makes display strings (`get_display`), and `logical` turns them back into text (`to_logical`).
"""
