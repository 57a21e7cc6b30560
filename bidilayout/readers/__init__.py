"""Reading what users give as text: files in any encoding, tables, workbooks, and the written values of options."""
