"""A local web page for looking into a text, and for placing the boxes of a card."""
