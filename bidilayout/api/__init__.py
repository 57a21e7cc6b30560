"""The public functions and classes for laying out and drawing text: layout, render, wrap, Layout and Page.

They check their arguments and call the stages below. `bidilayout/__init__.py` exports them.

1. `functions.py` has `layout` and `render`. `wrapping.py` has `wrap`, and `flowable.py` has `flowable`.
2. `layout.py` has `Layout`, the public form of a *block*, which is a text that has been laid out (see block/).
3. `page.py` has `Page`, on which layouts and images are placed (see page/).
4. `saving.py` writes a layout or a page to a file.
"""
