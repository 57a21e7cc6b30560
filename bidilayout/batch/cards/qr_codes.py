"""QR codes: the modules for a text, and whether a scanner will be able to read them."""

from functools import lru_cache

from ...page.model import ModuleGrid, PageModel
from ...support.errors import InvalidValueError, warn

_QUIET_ZONE = 4  # modules; ISO/IEC 18004
_LEAST_CONTRAST = 3 * 64  # in the sum of red, green and blue
_SMALLEST_MODULE = 0.5  # points, which is under 0.2 mm
_FEWEST_PIXELS = 2  # across a module


@lru_cache(maxsize=16)  # a code without cells is the same in every row
def modules_of(text: str) -> tuple[bytes, ...]:
    """Return the rows of a text's QR code, with its quiet zone. A dark module is 1."""
    import segno

    if not text.strip():
        raise InvalidValueError("its text is empty", code="qr-text-empty", key="text")
    try:
        if text.isascii():
            symbol = segno.make(text, error="m", micro=False)
        else:
            # Without an ECI header that names UTF-8, scanners guess the encoding. Without the mode, segno takes
            # some UTF-8 for Shift JIS, and uses Kanji mode.
            symbol = segno.make(text, error="m", micro=False, mode="byte", encoding="utf-8", eci=True)
    except segno.DataOverflowError:
        length = len(text.encode())
        raise InvalidValueError(
            f"{length:,} bytes are too many for a QR code",
            code="qr-text-too-long",
            key="text",
            details={"bytes": length},
        ) from None
    return tuple(map(bytes, symbol.matrix_iter(border=_QUIET_ZONE)))


def check_scannable(box: str, modules: ModuleGrid, page: PageModel, *, is_vector: bool) -> None:
    """Raise an error if a module gets less than a pixel. Warn if the code is very fine, or has little contrast."""
    count = len(modules.rows)
    side = modules.rect.right - modules.rect.left
    pixels = side * page.zoom * min(page.stretch, 1)  # along the axis of the lower resolution
    if not is_vector and round(pixels) < count:
        raise InvalidValueError(
            f"the QR code has {count} modules a side, but only {pixels:.0f} pixels. Give it a "
            "larger size or a shorter text, or the card a higher dpi.",
            code="qr-too-few-pixels",
            key="size",
            details={"modules": count, "pixels": round(pixels)},
        )
    if (
        side * page.points_per_unit[0] / count < _SMALLEST_MODULE
        if is_vector
        else round(pixels) < _FEWEST_PIXELS * count
    ):
        advice = "" if is_vector else ", or the card a higher dpi"
        warn(
            f"{box} has {count} modules a side, which may be too fine to scan; give it a larger size{advice}",
            code="qr-too-fine",
            key="size",
            details={"modules": count, "is_vector": is_vector},
        )
    if modules.background and sum(modules.background[:3]) - sum(modules.color[:3]) < _LEAST_CONTRAST:
        warn(
            f"{box} is not clearly darker than its background, so scanners may not read it",
            code="qr-low-contrast",
            key="color",
        )
