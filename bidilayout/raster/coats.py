"""A drawing as coats of pixels, each of which is laid once over what is below."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image

from ..page.bounds import BLUR_REACH, U_PHASES, V_PHASES, Frame, View, enclosing, layer_bounds, shadow_bounds
from ..page.rect import Rect, grown, union
from ..page.steps import Drawing, Layer
from ..request.colors import RGBA, rgba
from .color_glyphs import color_glyph
from .coverage import Coverage, layer_cover, visible_glyphs
from .masks import strike_of
from .sprites import Plane


class Coat(NamedTuple):
    frame: Frame
    image: Image.Image  # RGBA


def coats(drawing: Drawing, view: View, frame: Frame) -> Iterator[Coat]:
    """Within `frame`, which like the coats is in the picture's own orientation."""
    flow_frame = frame.transposed() if drawing.vertical else frame
    for coat in _flow_coats(drawing, view, flow_frame):
        yield (
            Coat(coat.frame.transposed(), coat.image.transpose(Image.Transpose.TRANSPOSE)) if drawing.vertical else coat
        )


def _flow_coats(drawing: Drawing, view: View, frame: Frame) -> Iterator[Coat]:
    yield from _blend(drawing.highlights, view, frame)
    yield from shadow_coats(drawing, view, frame)
    yield from _blend(drawing.ink, view, frame)
    yield from _pictures(drawing, view, frame)


def tinted(cover: Plane, color: RGBA) -> Image.Image:
    image = Image.new("RGBA", cover.shape[::-1], color)
    alpha = cover if color[3] == 255 else ((cover.astype(np.uint16) * color[3] + 127) // 255).astype(np.uint8)
    image.putalpha(Image.fromarray(alpha))
    return image


def _visible(bounds: Rect | None, frame: Frame) -> Frame | None:
    return enclosing(bounds).overlap(frame) if bounds else None


def _blend(layers: list[Layer], view: View, frame: Frame) -> Iterator[Coat]:
    """Each layer gets the cover that later ones left, so colours meet without a seam or doubled alpha."""
    bounds = [layer_bounds(layer, view) for layer in layers]
    if (whole := _visible(union(bounds), frame)) is None:
        return
    if len(layers) == 1:
        yield Coat(whole, tinted(layer_cover(layers[0], view, whole), layers[0].color))
        return
    coverage = Coverage(whole)
    sums = np.zeros((4, *whole.size[::-1]), np.uint16)  # premultiplied, and 255 times too large
    for layer, rect in zip(reversed(layers), reversed(bounds)):
        if part := _visible(rect, whole):
            before = coverage.plane(part).astype(np.uint16)
            coverage.add(layer, view)
            share = coverage.plane(part) - before
            alpha = layer.color[3]
            for channel, value in zip(sums, (*((c * alpha + 127) // 255 for c in layer.color[:3]), alpha)):
                channel[part.within(whole)] += share * np.uint16(value)
    alphas = np.maximum(sums[3], 1)
    bands = [(channel * np.uint32(255) + alphas // 2) // alphas for channel in sums[:3]] + [(sums[3] + 127) // 255]
    yield Coat(whole, Image.merge("RGBA", [Image.fromarray(band.astype(np.uint8)) for band in bands]))


def _pictures(drawing: Drawing, view: View, frame: Frame) -> Iterator[Coat]:
    for layer in drawing.color_glyphs:
        for glyphs in layer.glyphs:
            strike = strike_of(glyphs.font, glyphs.size * view.scale, glyphs.matrix)
            ids, phases = visible_glyphs(glyphs, 0, view, frame)
            for glyph, u, v in zip(ids, *phases.tolist()):
                (u, u_phase), (v, v_phase) = divmod(u, U_PHASES), divmod(v, V_PHASES)
                if found := color_glyph(strike, glyph, u_phase, v_phase, layer.color):
                    left, top, right, bottom = found[0]
                    yield from _cropped(Frame(left + u, top + v, right + u, bottom + v), found[1], frame)
    for image, rect in drawing.pictures:
        # On whole pixels, so that a picture at its own size stays sharp.
        place = Frame(*(math.floor(edge + 0.5) for edge in view.rect(rect)))
        if place.overlap(frame):
            upright = image.transpose(Image.Transpose.TRANSPOSE) if drawing.vertical else image
            yield from _cropped(place, upright.resize(place.checked().size, Image.Resampling.LANCZOS), frame)


def _cropped(place: Frame, image: Image.Image, frame: Frame) -> Iterator[Coat]:
    if shared := place.overlap(frame):
        rows, columns = shared.within(place)
        yield Coat(
            shared,
            image if shared == place else image.crop((columns.start, rows.start, columns.stop, rows.stop)),
        )


def shadow_coats(drawing: Drawing, view: View, frame: Frame) -> Iterator[Coat]:
    shadow = drawing.shadow
    if shadow is None or (whole := _visible(shadow_bounds(drawing, view), frame)) is None:
        return
    from PIL import ImageFilter

    blur, moved = shadow.blur * view.scale, view.of_shadow(shadow, drawing.vertical)
    source = enclosing(grown(Rect(*whole), math.ceil(BLUR_REACH * blur))).checked()
    coverage = Coverage(source)
    for layer in drawing.ink:
        coverage.add(layer, moved)
    for coat in _pictures(drawing, moved, source):
        np.maximum(coverage.plane(coat.frame), np.asarray(coat.image)[..., 3], out=coverage.plane(coat.frame))
    cover = Image.fromarray(coverage.plane())
    if blur:
        cover = cover.filter(ImageFilter.GaussianBlur(blur / 2))
    yield Coat(whole, tinted(np.asarray(cover)[whole.within(source)], rgba("color", shadow.color)))
