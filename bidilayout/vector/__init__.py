"""Writes pages as vector graphics. `svg/` and `pdf/` each hold one writer, and `common.py` what both need.

Both write the items of a page (see page/__init__.py) in order. For a text they follow its drawing steps, which
block/drawing_steps.py defines and explains.
"""
