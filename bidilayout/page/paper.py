"""Sizes of paper, in points."""

from ..support import validate

PAPER = {"a3": (842, 1191), "a4": (595, 842), "a5": (420, 595), "letter": (612, 792), "legal": (612, 1008)}
LONGEST_SIDE = 14_400  # ISO 32000, annex C


def paper_size(name: str, size: object, highest: float = LONGEST_SIDE, lowest: float = 3) -> tuple[float, float]:
    if isinstance(size, str):
        return PAPER[validate.choice(f"{name}, if not (width, height),", size.lower(), PAPER)]
    if not isinstance(size, tuple | list) or len(size) != 2:
        raise validate.wrong_type(name, size, '(width, height) in points, or a name such as "a4"')
    width, height = (validate.length(name, side, lowest, highest) for side in size)
    return width, height
