"""The page model: texts and images that are placed on a background.

Every output format draws a page, even for a single text. A page goes through these files:

1. `paper.py`, `source_images.py` and `pdf/` read what the user gives: a size of paper, an image or a PDF.
2. `builders.py` makes the page, and `model.py` defines its data.
3. `pagination.py` spreads a long text over pages, and `sheets.py` puts several pages on a sheet of paper.
4. `output_settings.py` checks the options with which raster/ or vector/ then writes the page.

An *item* is a text, an image or another page that is placed on a page. A *view* is the transform that scales, rotates
and moves it (`ViewTransform` in block/bounds.py). A *frame* is a rectangle of pixels. The *bleed* is the edge of a
design that is cut off after printing (`bleed.py`).
"""
