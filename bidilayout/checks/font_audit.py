"""Check whether a font draws each Bidi_Mirrored character correctly in right-to-left text.

The character is drawn once from left to right and once from right to left, and the two shapes are compared (see
silhouettes.py). A font can supply the mirrored shape in two ways: as the glyph of the character's Unicode pair, such
as ")" for "(", or through the OpenType feature `rtlm`. If it has neither, bidilayout flips the glyph itself.
"""

import re
from functools import lru_cache
from statistics import mean, median
from typing import Literal, NamedTuple

import uharfbuzz as hb

from ..shaping.mirroring import mirror_method_for
from ..shaping.runs import MirrorMethod
from ..typefaces import Font, FontSource
from ..ucd import BEST_FIT, CLOSING_BRACKET, MIRROR_PAIR, MIRRORED, name_of
from .silhouettes import Silhouette, draw_silhouette

Verdict = Literal["symmetric", "pair", "rtlm", "pair-missing", "not-mirror-image", "wrong-way", "no-mirrored-form"]
VERDICT_MEANINGS: dict[Verdict, str] = {
    "symmetric": "the same both ways",
    "pair": "mirrored by its pair",
    "rtlm": "mirrored by the font's rtlm form",
    "pair-missing": "the font lacks its pair; other renderers leave it unmirrored, bidilayout flips it",
    "not-mirror-image": "the glyph that stands for it in right-to-left text is not its mirror image",
    "wrong-way": "the bracket opens the wrong way",
    "no-mirrored-form": "no mirrored form; other renderers leave it unmirrored, bidilayout flips it",
}
ANGLE_QUOTES = {"«": "»", "‹": "›"}  # each opening mark, and its closing mark

_CLOSING_BY_OPENING = CLOSING_BRACKET | ANGLE_QUOTES | {"<": ">"}
# These brackets have no side that is open: the Tibetan and Ogham ones, the bag delimiter, and the wiggly fences.
_WITHOUT_OPEN_SIDE = "\u0f3a\u0f3c\u169b\u27c5\u29d8\u29da"
# The side to which each bracket is open in left-to-right text: 1 for the right, and -1 for the left.
_OPEN_SIDE = {
    bracket: side
    for opening, closing in _CLOSING_BY_OPENING.items()
    if opening not in _WITHOUT_OPEN_SIDE
    for bracket, side in ((opening, 1), (closing, -1))
}
# A font that is drawn with a broad pen rotates these by 180 degrees, to keep the direction of the thick stroke.
_MAY_BE_ROTATED = "()[]{}<>«»‹›"
# The Unicode name of a character with a part that must not be mirrored: a digit, a letter, a question mark or a
# direction of rotation.
# Matches "CUBE ROOT", but not "SQUARE ROOT".
_NAME_WITH_FIXED_PART = re.compile(
    r"(CUBE|FOURTH) ROOT|CLOCKWISE|QUESTION|WITH (SMALL )?[A-Z]\b|CIRCULATION|LINE INTEGRATION"
)

# The largest distances between two silhouettes, as fractions of their longer side.
_SAME_SHAPE_DISTANCE = 0.04  # about a pixel and a half of a silhouette's grid
_MIRROR_IMAGE_DISTANCE = 0.075
_LOOSE_MIRROR_IMAGE_DISTANCE = 0.27  # Unicode's "best fit" pairs and rtlm forms keep a slash or a digit unmirrored
_COMPARED_FRACTION = 0.95  # of the points; the others are ignored, so that small details may differ
_MAX_SIZE_RATIO = 1.25
_CLEARLY_OPEN = 0.1  # a value of Silhouette.opening()
_MIN_SLANT = 0.03  # 2 degrees
_MAX_SLANT = 0.7  # 35 degrees


class FontRecord(NamedTuple):
    """The result of checking one Bidi_Mirrored character of a font.

    Attributes:
        character: The character, as a string.
        name: Its Unicode name.
        verdict: What was found. "symmetric", "pair" and "rtlm" are correct in every renderer.
            With "no-mirrored-form" and "pair-missing", other renderers leave the character unmirrored.
            With "not-mirror-image", its mirrored form has the wrong shape. "wrong-way" is a bracket that opens
            the wrong way.
        method: How bidilayout mirrors it: by the glyph of its "pair", by the font's "rtlm" form, or by a "flip".
            It is None if nothing is mirrored.
        approximate: Whether flipping also mirrors a part that should stay, such as the 3 of a cube root.
        fault: Whether the verdict is a fault of the font.
    """

    character: str
    name: str
    verdict: Verdict
    method: MirrorMethod | None
    approximate: bool  # flipping the glyph also mirrors a part that should stay as it is
    fault: bool


def check_font(font: FontSource) -> list[FontRecord]:
    """Check how a font mirrors brackets and other characters in right-to-left text.

    Args:
        font: A path, bytes, a family name, a `Font` or a Pillow font.

    Returns:
        A `FontRecord` for each Bidi_Mirrored character that the font has, in the order of their code points.

    Raises:
        FontError: The font cannot be found or read.

    Example:
        >>> import bidilayout as bl
        >>> records = bl.check_font("Noto Sans")
        >>> records[0].character, records[0].verdict
        ('(', 'pair')
    """
    loaded_font = Font(font)
    characters = [character for character in sorted(MIRRORED) if loaded_font.face.has(character)]
    return [audit_character(loaded_font, character, None) for character in characters]


@lru_cache(maxsize=2048)
def audit_character(font: Font, character: str, script: str | None) -> FontRecord:
    """Check how the font mirrors one character in text of this script. With None, Hebrew or Arabic is chosen."""
    if script is None:  # a font may register rtlm for either script
        has_hebrew_rtlm = _mirror_method(font, character, "Hebr") == "rtlm"
        script = "Hebr" if has_hebrew_rtlm else "Arab"
    name = name_of(character)
    method = _mirror_method(font, character, script)
    verdict = _verdict_for(font, character, script, method)
    is_bracket_without_pair = verdict == "pair-missing" and character in _OPEN_SIDE
    is_fault = verdict in ("not-mirror-image", "wrong-way") or is_bracket_without_pair
    is_approximate = method == "flip" and verdict != "symmetric" and bool(_NAME_WITH_FIXED_PART.search(name))
    return FontRecord(character, name, verdict, method, approximate=is_approximate, fault=is_fault)


def _mirror_method(font: Font, character: str, script: str) -> MirrorMethod | None:
    method, _ = mirror_method_for(font, character, script, language=None, rtlm=True)
    return method


def _verdict_for(font: Font, character: str, script: str, method: MirrorMethod | None) -> Verdict:
    """Compare the character's left-to-right shape with its right-to-left shape, and return the verdict."""
    ltr_shape = draw_silhouette(font, character, script, "ltr")
    rtl_shape = draw_silhouette(font, character, script, "rtl")
    if ltr_shape is None and rtl_shape is None:
        return "symmetric"
    if ltr_shape is None or rtl_shape is None:
        return "not-mirror-image"

    is_symmetric = ltr_shape.distance(ltr_shape.flipped()) <= _SAME_SHAPE_DISTANCE
    if method in ("pair", "rtlm") and not is_symmetric and ltr_shape.distance(rtl_shape) <= _SAME_SHAPE_DISTANCE:
        return "not-mirror-image"  # the font uses the same shape in both directions
    # The product is negative if the shape is open to the other side than the bracket should be.
    if _OPEN_SIDE.get(character, 0) * ltr_shape.opening() < -_CLEARLY_OPEN:
        return "wrong-way"
    if method in ("pair", "rtlm"):
        is_loose = method == "rtlm" or character in BEST_FIT
        is_correct = _is_correct_mirrored_form(font, character, ltr_shape, rtl_shape, is_loose=is_loose)
        return method if is_correct else "not-mirror-image"
    if is_symmetric:
        return "symmetric"
    return "pair-missing" if character in MIRROR_PAIR else "no-mirrored-form"


def _is_correct_mirrored_form(
    font: Font, character: str, ltr_shape: Silhouette, rtl_shape: Silhouette, *, is_loose: bool
) -> bool:
    """Tell whether the font's right-to-left shape is acceptable. `is_loose` allows a larger difference."""
    if not _have_similar_size(ltr_shape, rtl_shape):
        return False
    declared_slant = font.hb.get_style_value(hb.StyleTag.SLANT_RATIO)
    for slant in dict.fromkeys((declared_slant, _measure_slant(font))):
        if _is_mirror_image(ltr_shape, rtl_shape, slant, is_loose=is_loose):
            return True
    if character not in _MAY_BE_ROTATED:
        return False
    return ltr_shape.rotated_180().distance(rtl_shape, _COMPARED_FRACTION) <= _SAME_SHAPE_DISTANCE


@lru_cache(maxsize=16)
def _measure_slant(font: Font) -> float:
    """Return the slant of the font's outlines, which many fonts do not declare, or 0 for an upright font.

    The two brackets of an upright pair lean in opposite directions, so their mean leaves only the slant of the font.
    """
    pair_slants = []
    for pair in ("()", "[]", "{}"):
        shapes = [draw_silhouette(font, bracket, "Latn", "ltr") for bracket in pair if font.face.has(bracket)]
        slants = [shape.slant() for shape in shapes if shape]
        if len(slants) == 2:
            pair_slants.append(mean(slants))
    slant = median(pair_slants) if pair_slants else 0.0
    return slant if _MIN_SLANT <= abs(slant) <= _MAX_SLANT else 0.0


def _have_similar_size(first: Silhouette, second: Silhouette) -> bool:
    return max(first.size, second.size) <= _MAX_SIZE_RATIO * min(first.size, second.size)


def _is_mirror_image(ltr_shape: Silhouette, rtl_shape: Silhouette, slant: float, *, is_loose: bool) -> bool:
    """Tell whether one shape is the mirror image of the other, in a font of this slant."""
    comparisons = [(ltr_shape.flipped(), rtl_shape)]
    if slant:  # both halves of an italic pair lean the same way
        comparisons.append((ltr_shape.upright(slant).flipped(), rtl_shape.upright(slant)))
    if slant or is_loose:
        comparisons.append((ltr_shape.rotated_180(), rtl_shape))
    max_distance = _LOOSE_MIRROR_IMAGE_DISTANCE if is_loose else _MIRROR_IMAGE_DISTANCE
    return any(expected.distance(actual, _COMPARED_FRACTION) <= max_distance for expected, actual in comparisons)
