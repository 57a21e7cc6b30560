"""A drawing as coats of pixels, each of which is laid once over what is below."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image

from ..block.bounds import BLUR_REACH, U_PHASES, PixelRect, ViewTransform, enclosing_pixels, shadow_bounds
from ..block.drawing_steps import Drawing, Layer
from ..block.rect import Rect, grown
from ..request.colors import RGBA, parse_color
from ..support.image_loading import is_opaque
from .blending import Tint, blended
from .color_glyphs import color_glyph, transformed
from .coverage import Band, Coverage, bands_of, coverage_of
from .strikes import strike_of

_COST_OF_A_COAT = 25_000  # pixels that are blended in the time that starting another takes
_LARGE_COAT = 250_000  # pixels; a larger one leaves the processor's cache


class CompositedLayer(NamedTuple):
    frame: PixelRect
    image: Image.Image  # RGBA, or RGBa where that is asked for
    is_picture: bool = False
    inks: Image.Image | None = None  # CMYK colours for a CMYK page; then only the alpha of `image` counts


def composited_layers(drawing: Drawing, view: ViewTransform, frame: PixelRect, mode: str) -> Iterator[CompositedLayer]:
    """`view`, `frame` and the coats are in the picture's own orientation."""
    if not drawing.vertical:
        return _flow_coats(drawing, view, frame, mode)
    return (
        CompositedLayer(coat.frame.transposed(), coat.image.transpose(Image.Transpose.TRANSPOSE), coat.is_picture)
        for coat in _flow_coats(drawing, view.in_flow_coordinates(True), frame.transposed(), mode)
    )


def _flow_coats(drawing: Drawing, view: ViewTransform, frame: PixelRect, mode: str) -> Iterator[CompositedLayer]:
    if drawing.highlights:
        yield from _blend(drawing.highlights, view, frame, mode)
    if drawing.shadow:
        yield from shadow_coats(drawing, view, frame, mode)
    yield from _blend(drawing.ink, view, frame, mode)
    yield from _pictures(drawing, view, frame)


def _blend(layers: list[Layer], view: ViewTransform, frame: PixelRect, mode: str) -> Iterator[CompositedLayer]:
    return coats_of_bands(*colored_bands(layers, view, frame), mode)


def colored_bands(layers: list[Layer], view: ViewTransform, visible: PixelRect | None) -> tuple[list[Band], list[RGBA]]:
    """From the top layer down."""
    bands: list[Band] = []
    colors: list[RGBA] = []
    for layer in reversed(layers):
        bands += (own := bands_of(layer, view, visible))
        colors += [layer.color] * len(own)
    return bands, colors


def coats_of_bands(bands: list[Band], colors: list[RGBA], mode: str) -> Iterator[CompositedLayer]:
    """Each band gets the cover that those above it left, so colours meet without a seam or doubled alpha."""
    for whole, group in _neighbours(bands):
        own = [bands[number] for number in group]
        if len({colors[number] for number in group}) == 1:
            tints = [Tint(whole, coverage_of(own, whole), colors[group[0]])]
        else:
            coverage = Coverage(whole)
            tints = [Tint(PixelRect(*band[:4]), coverage.add(band), colors[number]) for number, band in zip(group, own)]
        yield CompositedLayer(whole, blended(tints, whole, mode))


def _neighbours(bands: list[Band]) -> list[tuple[PixelRect, list[int]]]:
    """Groups of bands, by number, that share rows of pixels or lie close. No time goes to the gaps between groups."""
    groups: list[tuple[PixelRect, list[int]]] = []
    for number in sorted(range(len(bands)), key=lambda number: bands[number][1]):
        frame = PixelRect(*bands[number][:4])
        if groups:
            last, numbers = groups[-1]
            both = last.grown_to_hold([frame])
            if frame.top < last.bottom or both.area < min(last.area + frame.area + _COST_OF_A_COAT, _LARGE_COAT):
                groups[-1] = (both, numbers)
                numbers.append(number)
                continue
        groups.append((frame, [number]))
    return [(frame, sorted(numbers)) for frame, numbers in groups]


def _pictures(drawing: Drawing, view: ViewTransform, frame: PixelRect) -> Iterator[CompositedLayer]:
    for layer in drawing.color_glyphs:
        for glyphs in map(view.rotate_glyphs, layer.glyphs):
            strike, v_phases = strike_of(glyphs.font, glyphs.size * view.scale, glyphs.matrix), view.v_phases
            for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
                u, u_phase = divmod(math.floor((u * view.scale + view.du) * U_PHASES + 0.5), U_PHASES)
                v, v_phase = divmod(math.floor((v * view.scale + view.dv) * v_phases + 0.5), v_phases)
                if not strike.reaches(glyph, u, v, frame):
                    continue
                if found := color_glyph(strike, glyph, u_phase, v_phase * U_PHASES // v_phases, layer.color):
                    left, top, right, bottom = found[0]
                    yield from _cropped(PixelRect(left + u, top + v, right + u, bottom + v), found[1], frame)
    for image, rect, _ in drawing.images:
        yield from picture_coats(
            image.transpose(Image.Transpose.TRANSPOSE) if drawing.vertical else image, rect, view, frame
        )


def picture_coats(image: Image.Image, rect: Rect, view: ViewTransform, frame: PixelRect) -> Iterator[CompositedLayer]:
    # On whole pixels, so that a picture at its own size stays sharp.
    own = PixelRect(
        *(math.floor(edge + 0.5) for edge in (ViewTransform(view.scale) if view.rotation else view).rect(rect))
    )
    place = enclosing_pixels(view.rect(rect)) if view.rotation and all(view.rotation) else own
    if view.rotation and not all(view.rotation):  # a quarter turn
        place = PixelRect(*(math.floor(edge + 0.5) for edge in view._replace(scale=1).rect(Rect(*own))))
    if own.area and (shown := place.overlap(frame)):
        if view.rotation:
            yield from _cropped(place, _turned(resized(image, own.checked_for_size().size), rect, view, place), frame)
        else:
            part = PixelRect(*(edge - corner for edge, corner in zip(shown, own[:2] * 2)))
            yield CompositedLayer(shown, resized(image, own.size, part), is_picture=True)


def resized(image: Image.Image, size: tuple[int, int], part: PixelRect | None = None) -> Image.Image:
    """An RGBA image at another size, or only a part of that."""
    part = (part or PixelRect(0, 0, *size)).checked_for_size()
    if size == image.size:
        return image if part.size == size else image.crop(part)
    left, top, right, bottom = (edge * own / new for edge, own, new in zip(part, image.size * 2, size * 2))
    if image.width * image.height < part.area and is_opaque(image):
        # Pillow would divide every pixel of the larger image by its alpha.
        return (
            image.convert("RGB").resize(part.size, Image.Resampling.LANCZOS, (left, top, right, bottom)).convert("RGBA")
        )
    return image.resize(part.size, Image.Resampling.LANCZOS, (left, top, right, bottom))


def _turned(image: Image.Image, rect: Rect, view: ViewTransform, place: PixelRect) -> Image.Image:
    cos, sin = view.rotation or (1, 0)
    if not (cos and sin):
        return image.rotate(math.degrees(math.atan2(-sin, cos)), expand=True)
    along, across = ((b - a) * view.scale / side for a, b, side in zip(rect[:2], rect[2:], image.size))
    matrix = (cos * along, sin * along, -sin * across, cos * across)
    return transformed(image, matrix, view.point(rect.left, rect.top), place.checked_for_size())


def _cropped(place: PixelRect, image: Image.Image, frame: PixelRect) -> Iterator[CompositedLayer]:
    if shared := place.overlap(frame):
        rows, columns = shared.slices_within(place)
        box = (columns.start, rows.start, columns.stop, rows.stop)
        yield CompositedLayer(shared, image if shared == place else image.crop(box), is_picture=True)


def shadow_coats(drawing: Drawing, view: ViewTransform, frame: PixelRect, mode: str) -> Iterator[CompositedLayer]:
    shadow, bounds = drawing.shadow, shadow_bounds(drawing, view)
    if shadow is None or bounds is None or (whole := enclosing_pixels(bounds).overlap(frame)) is None:
        return
    from PIL import ImageFilter

    blur, moved = shadow.blur * view.scale, view.for_shadow(shadow, drawing.vertical)
    source = enclosing_pixels(grown(Rect(*whole), math.ceil(BLUR_REACH * blur))).checked_for_size()
    cover = coverage_of([band for layer in drawing.ink for band in bands_of(layer, moved, source)], source)
    for coat in _pictures(drawing, moved, source):
        part = cover[coat.frame.slices_within(source)]
        np.maximum(part, np.asarray(coat.image)[..., 3], out=part)
    if blur:
        cover = np.asarray(Image.fromarray(cover).filter(ImageFilter.GaussianBlur(blur / 2)))
    yield CompositedLayer(
        whole,
        blended([Tint(whole, cover[whole.slices_within(source)], parse_color("color", shadow.color))], whole, mode),
    )
