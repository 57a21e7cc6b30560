"""Reading what users give as text: files in any encoding, tables, workbooks, and the written values of options.

- A text file: `document_detection.py` recognises what is not plain text, and `encodings.py` decodes the rest, with the
  guesses of `code_pages.py`. `text_interpretation.py` then applies --markup and --visual-input.
- A table: `table_file.py` chooses between `text_tables.py` and `workbooks.py`. Both give the rows of `table_model.py`.
- An option that is written as text: `option_table.py` lists the options, and `value_parsers.py` and
  `geometry_parsers.py` parse their values. `cell_values.py` does this for a cell of a table.
"""
