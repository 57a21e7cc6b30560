"""Choosing the face of a family that is nearest to a weight and a slant, in the order of CSS Fonts 4."""

from .face import Traits

REGULAR = 400.0


def distance(traits: Traits, weight: float | None, italic: bool | None) -> tuple[float, ...]:
    """A sort key: width counts first, then slant, then weight."""
    wanted = weight or REGULAR
    offered = min(max(wanted, traits.lightest), traits.heaviest)
    if REGULAR <= wanted <= offered <= 500:
        side = 0
    else:
        side = 1 if offered == wanted or (offered > wanted) == (wanted > 500) else 2
    return abs(traits.width - 100), traits.italic != bool(italic), side, abs(offered - wanted)


def folded(name: str) -> str:
    """Family names match whatever their case, spaces and hyphens."""
    return name.casefold().replace(" ", "").replace("-", "")
