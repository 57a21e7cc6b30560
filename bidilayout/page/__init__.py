"""The page model: texts and images that are placed on a background.

Every output format draws a page, even for a single text. `model.py` defines pages, and `builders.py` makes them.
`pagination.py` spreads a long text over pages, `sheets.py` puts several pages on a sheet of paper, and `pdf/` reads
the PDFs that users give as backgrounds.
"""
