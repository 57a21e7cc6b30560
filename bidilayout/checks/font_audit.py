"""How well a font mirrors, judged by the shapes that it draws."""

import re
from functools import lru_cache
from statistics import mean, median
from typing import Literal, NamedTuple

import uharfbuzz as hb

from ..shaping.mirroring import mirror_method_for
from ..shaping.runs import MirrorMethod
from ..typefaces import Font, FontSource
from ..ucd import BEST_FIT, CLOSING_BRACKET, MIRROR_PAIR, MIRRORED, name_of
from .silhouettes import Silhouette, silhouette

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
QUOTES = {"«": "»", "‹": "›"}
_ENCLOSING = CLOSING_BRACKET | QUOTES | {"<": ">"}
# These are signs more than brackets, and open no particular way: Tibetan, Ogham, and wiggly fences.
_FORMLESS = "\u0f3a\u0f3c\u169b\u27c5\u29d8\u29da"
_OPENS = {c: way for pair in _ENCLOSING.items() if pair[0] not in _FORMLESS for c, way in zip(pair, (1, -1))}
# A font drawn with a broad pen turns these round rather than over, to keep the thick stroke's direction.
_ALIKE_UPSIDE_DOWN = "()[]{}<>«»‹›"
# Digits, letters, question marks and senses of rotation keep their way when the rest is mirrored.
_HAS_FIXED_PART = re.compile(
    r"(CUBE|FOURTH) ROOT|CLOCKWISE|QUESTION|WITH (SMALL )?[A-Z]\b|CIRCULATION|LINE INTEGRATION"
)

# Distances in shares of a shape's size.
_SAME = 0.04  # a pixel and a half of the grid
_MIRROR_IMAGE = 0.075
_NEARLY_MIRROR_IMAGE = 0.27  # Unicode's "best fit" pairs and rtlm forms keep a slash or a digit unturned
_LARGEST_SIZE_RATIO = 1.25
_CLEARLY_OPEN = 0.1
_LEAST_SLANT, _GREATEST_SLANT = 0.03, 0.7  # 2 and 35 degrees


class FontRecord(NamedTuple):
    """One Bidi_Mirrored character of a font. `method` is how bidilayout mirrors it."""

    character: str
    name: str
    verdict: Verdict
    method: MirrorMethod | None
    approximate: bool  # a flip turns a part that should not turn
    fault: bool


def check_font(font: FontSource) -> list[FontRecord]:
    """A record for each Bidi_Mirrored character that the font has, in code point order."""
    loaded = Font(font)
    return [audit_character(loaded, character, None) for character in sorted(MIRRORED) if loaded.face.has(character)]


@lru_cache(maxsize=2048)
def audit_character(font: Font, character: str, script: str | None) -> FontRecord:
    if script is None:  # a font may register rtlm for either script
        script = "Hebr" if mirror_method_for(font, character, "Hebr", None, True)[0] == "rtlm" else "Arab"
    method, _ = mirror_method_for(font, character, script, None, True)
    verdict = _verdict(font, character, script, method)
    fault = verdict in ("not-mirror-image", "wrong-way") or (verdict == "pair-missing" and character in _OPENS)
    approximate = method == "flip" and verdict != "symmetric" and bool(_HAS_FIXED_PART.search(name_of(character)))
    return FontRecord(character, name_of(character), verdict, method, approximate, fault)


def _verdict(font: Font, character: str, script: str, method: MirrorMethod | None) -> Verdict:
    plain, mirrored = (silhouette(font, character, script, direction) for direction in ("ltr", "rtl"))
    if plain is None or mirrored is None:
        return "symmetric" if plain is mirrored else "not-mirror-image"
    is_symmetric = plain.distance(plain.flipped()) <= _SAME
    if method in ("pair", "rtlm") and not is_symmetric and plain.distance(mirrored) <= _SAME:
        return "not-mirror-image"
    if _OPENS.get(character, 0) * plain.opening() < -_CLEARLY_OPEN:
        return "wrong-way"
    if method in ("pair", "rtlm"):
        is_loose = method == "rtlm" or character in BEST_FIT
        slants = (font.hb.get_style_value(hb.StyleTag.SLANT_RATIO), _drawn_slant(font))
        is_right = any(_is_mirror_image(plain, mirrored, slant, is_loose) for slant in dict.fromkeys(slants))
        if not is_right and character in _ALIKE_UPSIDE_DOWN:
            is_right = _has_like_size(plain, mirrored) and plain.half_turned().distance(mirrored, 0.95) <= _SAME
        return method if is_right else "not-mirror-image"
    if is_symmetric:
        return "symmetric"
    return "pair-missing" if character in MIRROR_PAIR else "no-mirrored-form"


@lru_cache(maxsize=16)
def _drawn_slant(font: Font) -> float:
    """The slant of the outlines, which many fonts do not declare. Mirror images lean oppositely, so theirs cancels."""
    slants = []
    for pair in ("()", "[]", "{}"):
        shapes = [silhouette(font, half, "Latn", "ltr") for half in pair if font.face.has(half)]
        if len(leans := [shape.lean() for shape in shapes if shape]) == 2:
            slants.append(mean(leans))
    slant = median(slants) if slants else 0.0
    return slant if _LEAST_SLANT <= abs(slant) <= _GREATEST_SLANT else 0.0


def _has_like_size(one: Silhouette, other: Silhouette) -> bool:
    return max(one.size, other.size) <= _LARGEST_SIZE_RATIO * min(one.size, other.size)


def _is_mirror_image(plain: Silhouette, mirrored: Silhouette, slant: float, is_loose: bool) -> bool:
    if not _has_like_size(plain, mirrored):
        return False
    pairs = [(plain.flipped(), mirrored)]
    if slant:  # both halves of an italic pair lean the same way
        pairs.append((plain.upright(slant).flipped(), mirrored.upright(slant)))
    if slant or is_loose:
        pairs.append((plain.half_turned(), mirrored))
    return any(a.distance(b, 0.95) <= (_NEARLY_MIRROR_IMAGE if is_loose else _MIRROR_IMAGE) for a, b in pairs)
