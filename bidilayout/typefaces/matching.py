"""Compare font names, and find the face of a family that is nearest to a weight and a slant (CSS Fonts 4, 5.2)."""

import re
import unicodedata

from .face import REGULAR_WEIGHT, FaceTraits

_MEDIUM_WEIGHT = 500
_NORMAL_WIDTH = 100  # percent
# A style name that mentions a width. Matches "Condensed Bold". Does not match "Bold Italic".
_WIDTH_IN_NAME = re.compile("cond|narrow|compress|compact|exten|expand|wide", re.IGNORECASE)


def style_distance(traits: FaceTraits, weight: float | None, italic: bool | None) -> tuple[float, ...]:
    """Return a sort key that is lowest for the face that is nearest to a weight, a slant and the normal width.

    As in CSS, the width counts first, then the slant, then the weight. But the faces of one design often declare
    different widths by mistake. So the width counts first only if the face is named after it, and otherwise last.
    """
    wanted_weight = weight or REGULAR_WEIGHT
    nearest_weight = min(max(wanted_weight, traits.min_weight), traits.max_weight)
    width_distance = abs(traits.width - _NORMAL_WIDTH)
    # In the legacy family "Roboto Condensed", the part after the family is a style name too.
    style_names = f"{traits.style} {traits.legacy_family.removeprefix(traits.family)}"
    return (
        1 + width_distance if _WIDTH_IN_NAME.search(style_names) else 0,
        traits.italic != bool(italic),
        _weight_search_order(wanted_weight, nearest_weight),
        abs(nearest_weight - wanted_weight),
        width_distance,
    )


def _weight_search_order(wanted: float, offered: float) -> int:
    """Return 0, 1 or 2: the step of the search in which CSS reaches the offered weight.

    For a wanted weight from 400 to 500, the weights from there up to 500 come first. Next come the heavier faces if
    the wanted weight is above 500, or else the lighter faces. The faces on the other side come last.
    """
    if REGULAR_WEIGHT <= wanted <= offered <= _MEDIUM_WEIGHT:
        return 0
    prefers_heavier = wanted > _MEDIUM_WEIGHT
    is_heavier = offered > wanted
    if offered == wanted or is_heavier == prefers_heavier:
        return 1
    return 2


def fold_name(name: str) -> str:
    """Return a font name in a form for comparing, which ignores case, Unicode normal form, spaces and hyphens."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").replace("-", "")
