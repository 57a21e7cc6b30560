"""Sizes of paper, given by name or as a width and a height."""

from ..support import validate

# Widths and heights in points.
PAPER = {"a3": (842, 1191), "a4": (595, 842), "a5": (420, 595), "letter": (612, 792), "legal": (612, 1008)}
LONGEST_SIDE = 14_400  # the longest side of a PDF page, in points (ISO 32000, annex C)


def paper_size(name: str, size: object, highest: float = LONGEST_SIDE, lowest: float = 3) -> tuple[float, float]:
    """Check the argument called `name`, and return its width and height in points.

    `size` is a name such as "a4", or a pair of lengths that each lie between `lowest` and `highest`.
    """
    if isinstance(size, str):
        paper_name = validate.choice(f"{name}, if not (width, height),", size.lower(), PAPER)
        return PAPER[paper_name]
    if not isinstance(size, tuple | list) or len(size) != 2:
        raise validate.wrong_type(name, size, '(width, height) in points, or a name such as "a4"')
    width, height = (validate.length(name, side, lowest, highest) for side in size)
    return width, height
