"""Checks of how fonts and texts mirror their characters, and explanations of the order of a text.

The commands `mirrors` and `explain` are built on this package.
"""
