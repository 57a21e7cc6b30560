"""The studio: a local web page for inspecting a text (the Text view) and for designing a card (the Card view).

The page is in static/, as plain JavaScript modules that need no build step; main.js is the first. It sends each edit to
server.py, which passes it to one of these modules and returns the answer as JSON:

- text_inspection.py draws and explains the text of the Text view.
- card_preview.py draws the card of one row, and card_export.py makes the cards of all rows.
- workspace.py holds the folder, the table and the uploaded files, and saves the template.
- template_editing.py applies the page's changes to the template's TOML text.
"""
