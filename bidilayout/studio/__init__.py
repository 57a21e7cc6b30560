"""The studio: a local web page for inspecting a text (the Text view) and for designing a card (the Card view).

The page is in static/, as plain JavaScript modules that need no build step; main.js is the first. Its words are in
languages/, in one JSON catalogue for each language. The page sends each edit to server.py, which passes it to one of
these modules and returns the answer as JSON:

- text_inspection.py draws and explains the text of the Text view.
- card_preview.py draws the card of one row, and card_export.py makes the cards of all rows.
- font_list.py lists the fonts that suit a text, and draws their samples.
- workspace.py holds the folder and the uploaded files, and opens and saves templates.
- open_tables.py holds the open tables, and job_settings.py remembers which of them belongs to a template.
- template_editing.py applies the page's changes to the template's TOML text.

Several tabs may use one server. Each request therefore names its own template, table and export.
"""

LANGUAGES = ("en", "ar", "he", "fa")
