"""Cards, such as badges and certificates: a template that is filled in with each row of a table.

templates.py reads a `Template`. filling.py combines it with a row to a `FilledCard`. card_page.py draws that on a page.
The design is the card's background: an image, a page of a PDF, or a blank area. A box is a text, a picture or a QR code
on it. A pattern is a text of the template in which {column} stands for a cell.
"""
