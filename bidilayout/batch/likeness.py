"""Recognising a picture that an earlier release has written for the same row."""

import io
import re

import numpy as np
from PIL import Image

_LARGEST_MEAN_DIFFERENCE = 2  # levels of 255
_TEXT = re.compile(rb"<title>.*?</title>|/ActualText <\w+>", re.DOTALL)  # in our SVG and PDF


def is_same_picture(found: bytes, made: bytes) -> bool:
    """Releases differ in how they compress and round."""
    if found == made:
        return True
    if made.startswith((b"<svg", b"%PDF")):
        return found[:4] == made[:4] and _TEXT.findall(found) == _TEXT.findall(made)
    try:
        old, new = (Image.open(io.BytesIO(data)) for data in (found, made))
        if (old.format, old.mode, old.size) != (new.format, new.mode, new.size):
            return False
        return bool(np.abs(np.asarray(old, np.int16) - np.asarray(new, np.int16)).mean() < _LARGEST_MEAN_DIFFERENCE)
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        return False
