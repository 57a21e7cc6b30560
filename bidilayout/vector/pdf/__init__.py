"""Writes PDF with real text, which can be searched and copied. The format is that of ISO 32000-1.

`file_writer.py` builds the file. For each page it calls `content_writer.py`, which passes the text of each block to
`text_writer.py` and everything else of the block to `graphics_writer.py`. They add their objects to
`objects.py`, from where `file_structure.py` takes them after each page and turns them into bytes.

A page's content is a list of operators, each of which follows its operands. These occur here:

    q, Q        save and restore the graphics state     cm          apply a transform
    m, l, c, h  move, line, curve, close a path         re          add a rectangle to the path
    f, B        fill the path; fill and stroke it       W n         clip to the path
    g, rg, k    set a grey, RGB or CMYK fill colour     G, RG, K    the same for strokes
    w, j, J     set a stroke's width, joins and caps    gs          apply a named state, such as an opacity
    Do          draw a named image or form              BT, ET      begin and end a text object
    Tf, Tm      set the font; set the text's position   TJ          show text
    BMC, BDC    begin marked content                    EMC         end it

A form (form XObject) is a reusable piece of content. It has nothing to do with forms that a person fills in.
"""

from .file_writer import generate_pdf, to_pdf

__all__ = ["generate_pdf", "to_pdf"]
