"""Convert between ordinary text and display strings, which are for renderers that know neither bidi nor shaping.

Ordinary text is in *logical order*: the order in which it is typed and read. A *display string* is in *visual order*:
its characters are stored from left to right. Its Arabic letters may also be *reshaped*, which means that they are
replaced by *presentation forms*: separate characters for a letter's initial, medial, final and isolated shapes. Nothing
here needs a font. bidi/__init__.py explains levels and classes.

- To a display string (`get_display`): `ordering.py` is the entry point. `arabic_shaping.py` reshapes the letters, and
  `escapes.py` keeps a terminal's colours on them.
- Back to text (`to_logical`): `logical.py` is the entry point. `reshaped.py` and `reversal_detection.py` find the
  reversed lines, `ligatures.py` and `conventions.py` prepare them, `inverse.py` orders them, and `forms.py` restores
  ordinary letters.
"""
