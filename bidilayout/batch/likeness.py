"""Recognising a picture that an earlier release has written for the same row."""

import io
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from ..support.pictures import DAMAGED
from .jobs import Rendered

_LARGEST_DIFFERENCE = 48  # levels of 255, in any pixel once both are blurred
_TEXT = re.compile(rb"<title>.*?</title>|/ActualText <\w+>", re.DOTALL)  # in our SVG and PDF
# Between releases, letters keep their shapes but may move. Digits and signs may come from another face.
_LIKENESS, _LIKENESS_OF_DIGITS = 0.88, 0.6
_MOST_WORDS, _MOST_PIXELS = 16, 4_000_000
_Levels = NDArray[np.float64]


def is_same_picture(found: bytes, outcome: Rendered, may_look_different: bool) -> bool:
    """Releases differ in how they compress and round; and some, in where and how they set the same words."""
    made = outcome.data
    if made.startswith((b"<svg", b"%PDF")):
        return found[:4] == made[:4] and _TEXT.findall(found) == _TEXT.findall(made)
    try:
        old, new = (Image.open(io.BytesIO(data)) for data in (found, made))
        if (old.format, old.mode) != (new.format, new.mode) or not _are_near(old.size, new.size):
            return False
        (old_ground, old_ink), (ground, ink) = _ink(old), _ink(new)
    except DAMAGED:
        return False
    if np.abs(old_ground - ground).max() > 2:
        return False
    if old.size == new.size and np.abs(old_ink - ink).max() < _LARGEST_DIFFERENCE:
        return True
    return may_look_different and ink.size <= _MOST_PIXELS and _has_the_words(old_ink, ink, outcome.metadata["words"])


def _are_near(old: tuple[int, int], new: tuple[int, int]) -> bool:
    """Lines may have grown, or broken elsewhere."""
    return all(own <= 2 * other and other <= 2 * own for own, other in zip(old, new))


def _ink(image: Image.Image) -> tuple[_Levels, _Levels]:
    """The colour of the ground, and how far each pixel is from it."""
    colors = image.convert("RGBA").convert("RGBa")
    ground = np.array([np.argmax(band.histogram()) for band in colors.split()], float)
    distances = Image.fromarray(np.abs(np.asarray(colors, np.int16) - ground.astype(np.int16)).max(2).astype(np.uint8))
    return ground, np.asarray(distances.filter(ImageFilter.GaussianBlur(0.7)), float)


def _has_the_words(old: _Levels, new: _Levels, words: list[dict[str, Any]]) -> bool:
    """Whether each is found somewhere, and there is about as much ink in all."""
    if not 0.8 * new.sum() <= old.sum() <= 1.25 * new.sum():
        return False
    inked = [word for word in words if word["ink"] and any(map(str.isalnum, word["text"]))]
    halfway = (old + np.roll(old, 1, 1)) / 2  # a word may have moved by half a pixel
    is_worded, inked = bool(inked), inked or words
    for word in inked[:: len(inked) // _MOST_WORDS + 1]:
        left, top, right, bottom = word["ink"] or (0, 0, 0, 0)
        patch, needed = new[top:bottom, left:right], _LIKENESS if word["text"].isalpha() else _LIKENESS_OF_DIGITS
        needed = needed if is_worded else _LIKENESS
        if patch.any() and all(_best_likeness(patch, picture) < needed for picture in (old, halfway)):
            return False
    return bool(inked)


def _best_likeness(patch: _Levels, picture: _Levels) -> float:
    """The highest normalised cross-correlation, over all places."""
    shape = (picture.shape[0] + patch.shape[0], picture.shape[1] + patch.shape[1])

    def sums(levels: _Levels, weights: _Levels) -> _Levels:
        return np.fft.irfft2(np.fft.rfft2(levels, shape) * np.fft.rfft2(weights[::-1, ::-1], shape), shape)

    centred, ones = patch - patch.mean(), np.ones_like(patch)
    spread, own = sums(picture**2, ones) - sums(picture, ones) ** 2 / patch.size, float((centred**2).sum())
    return float((sums(picture, centred) / np.sqrt(np.maximum(spread, own / 2) * own + 1)).max())
