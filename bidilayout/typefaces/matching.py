"""Choosing the face of a family that is nearest to a weight and a slant, in the order of CSS Fonts 4."""

import re
import unicodedata

from .face import Traits

REGULAR = 400.0
_WIDTH_IN_NAME = re.compile("cond|narrow|compress|compact|exten|expand|wide", re.IGNORECASE)


def distance(traits: Traits, weight: float | None, italic: bool | None) -> tuple[float, ...]:
    """A sort key: width counts first, then slant, then weight.

    Faces of one design often declare different widths, so a width counts first only where the face is named for it.
    """
    wanted = weight or REGULAR
    offered = min(max(wanted, traits.lightest), traits.heaviest)
    if REGULAR <= wanted <= offered <= 500:
        side = 0
    else:
        side = 1 if offered == wanted or (offered > wanted) == (wanted > 500) else 2
    width = abs(traits.width - 100)
    is_named = _WIDTH_IN_NAME.search(f"{traits.style} {traits.legacy_family.removeprefix(traits.family)}")
    return 1 + width if is_named else 0, traits.italic != bool(italic), side, abs(offered - wanted), width


def fold_name(name: str) -> str:
    """Family names match whatever their case, normal form, spaces and hyphens."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").replace("-", "")
