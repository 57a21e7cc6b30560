"""Encoding a text as a QR code, and checking that a scanner will be able to read it.

A module is one of the small squares of a code. The quiet zone is the light border around them.
"""

from functools import lru_cache

from ...page.model import ModuleGrid, PageModel
from ...support.errors import InvalidValueError, warn

_QUIET_ZONE_MODULES = 4  # ISO/IEC 18004
_ERROR_CORRECTION = "m"
_MIN_CONTRAST = 3 * 64  # in the sum of red, green and blue
_MIN_MODULE_POINTS = 0.5  # This is just under 0.2 mm.
_MIN_MODULE_PIXELS = 2


@lru_cache(maxsize=16)  # A code whose text has no cells is the same in every row.
def encode_qr_code(text: str) -> tuple[bytes, ...]:
    """Return the rows of modules of a text's QR code, with its quiet zone. A dark module is 1."""
    import segno

    if not text.strip():
        raise InvalidValueError("its text is empty", code="qr-text-empty", key="text")
    try:
        if text.isascii():
            symbol = segno.make(text, error=_ERROR_CORRECTION, micro=False)
        else:
            # Without an ECI header that names UTF-8, scanners guess the encoding. Without the mode, segno takes
            # some UTF-8 for Shift JIS, and uses Kanji mode.
            symbol = segno.make(text, error=_ERROR_CORRECTION, micro=False, mode="byte", encoding="utf-8", eci=True)
    except segno.DataOverflowError:
        byte_count = len(text.encode())
        raise InvalidValueError(
            f"{byte_count:,} bytes are too many for a QR code",
            code="qr-text-too-long",
            key="text",
            details={"bytes": byte_count},
        ) from None
    return tuple(map(bytes, symbol.matrix_iter(border=_QUIET_ZONE_MODULES)))


def check_scannable(box_name: str, grid: ModuleGrid, page: PageModel, *, is_vector: bool) -> None:
    """Raise an error if a module gets less than a pixel. Warn if the code is very fine, or has little contrast."""
    module_count = len(grid.rows)
    side = grid.rect.right - grid.rect.left
    if is_vector:
        is_too_fine = side * page.points_per_unit[0] / module_count < _MIN_MODULE_POINTS
    else:
        pixel_count = round(side * page.zoom * min(page.stretch, 1))  # along the axis with the lower resolution
        if pixel_count < module_count:
            raise InvalidValueError(
                f"the QR code has {module_count} modules a side, but only {pixel_count} pixels. Give it a "
                "larger size or a shorter text, or the card a higher dpi.",
                code="qr-too-few-pixels",
                key="size",
                details={"modules": module_count, "pixels": pixel_count},
            )
        is_too_fine = pixel_count < _MIN_MODULE_PIXELS * module_count
    if is_too_fine:
        advice = "give it a larger size" if is_vector else "give it a larger size, or the card a higher dpi"
        warn(
            f"{box_name} has {module_count} modules a side, which may be too fine to scan; {advice}",
            code="qr-too-fine",
            key="size",
            details={"modules": module_count, "is_vector": is_vector},
        )
    if grid.background and sum(grid.background[:3]) - sum(grid.color[:3]) < _MIN_CONTRAST:
        warn(
            f"{box_name} is not clearly darker than its background, so scanners may not read it",
            code="qr-low-contrast",
            key="color",
        )
