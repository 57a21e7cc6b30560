"""The public functions and classes for laying out and drawing text: layout, render, wrap, Layout and Page.

They check their arguments and call the stages below. `bidilayout/__init__.py` exports them.
"""
