"""Converts a drawing to composited layers: RGBA images, each of which is blended once onto what lies below it.

From the bottom up, a drawing gives its highlights, its shadow, its ink (strokes and fills), its colour glyphs and its
inline images. All colours of the ink are combined before they meet the background. If they were blended one after
another, translucent colours would darken where they overlap, and seams would show where they touch.

Two kinds of layer meet here. A drawing's `Layer` is the input: shapes in one colour, not yet rasterised. A
`CompositedLayer` is the output. It is only as large as the ink in it, so a long text gives many small ones.

In this module `frame` is the rectangle of pixels that is wanted, and `mode` is Pillow's "RGBA", or "RGBa" for
premultiplied alpha.

raster/__init__.py explains the other terms, such as view, coverage and strike.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from PIL import Image

from ..block.bounds import BLUR_REACH, U_PHASES, PixelRect, ViewTransform, enclosing_pixels, shadow_bounds
from ..block.drawing_steps import Drawing, Glyphs, Layer
from ..block.rect import Rect, grown
from ..request.colors import RGBA, parse_color
from ..support.image_loading import is_opaque
from .blending import ColoredCoverage, combine_colors
from .color_glyphs import color_glyph_image, transform_image
from .coverage import Band, CoverageAccumulator, bands_of, coverage_of
from .strikes import get_strike

_LAYER_OVERHEAD = 25_000  # this many pixels are blended in the time that it takes to start another layer
_LARGE_LAYER_AREA = 250_000  # pixels; a larger layer does not fit into the processor's cache


class CompositedLayer(NamedTuple):
    """Finished pixels, and the rectangle where they belong."""

    frame: PixelRect
    image: Image.Image  # in the mode that was asked for; images and colour glyphs are always RGBA
    dither: bool = False  # true for images and colour glyphs, whose greys become dots on a 1-bit image
    cmyk: Image.Image | None = None  # the colours for a CMYK page; if it is set, only the alpha of `image` is used


class _BandGroup(NamedTuple):
    """Bands that go into one composited layer."""

    frame: PixelRect
    band_indices: list[int]


def composited_layers(drawing: Drawing, view: ViewTransform, frame: PixelRect, mode: str) -> Iterator[CompositedLayer]:
    """Yield the composited layers of a drawing, from the bottom up.

    `view`, `frame` and the results use the x and y of the image, also for vertical text.
    """
    if not drawing.vertical:
        return _layers_in_flow_coordinates(drawing, view, frame, mode)
    layers = _layers_in_flow_coordinates(drawing, view.in_flow_coordinates(vertical=True), frame.transposed(), mode)
    return (
        CompositedLayer(layer.frame.transposed(), layer.image.transpose(Image.Transpose.TRANSPOSE), layer.dither)
        for layer in layers
    )


def _layers_in_flow_coordinates(
    drawing: Drawing, view: ViewTransform, frame: PixelRect, mode: str
) -> Iterator[CompositedLayer]:
    if drawing.highlights:
        bands, colors = colored_bands(drawing.highlights, view, frame)
        yield from composite_bands(bands, colors, mode)
    if drawing.shadow:
        yield from shadow_layers(drawing, view, frame, mode)
    for layers in _blending_groups(drawing.ink):
        bands, colors = colored_bands(layers, view, frame)
        yield from composite_bands(bands, colors, mode)
    yield from _color_glyph_and_image_layers(drawing, view, frame)


def _blending_groups(ink: list[Layer]) -> list[list[Layer]]:
    """Divide the ink into groups of layers that are combined before they are blended, from the bottom up.

    Usually there is one group. A translucent fill starts another if it lies over fills that must show through it.
    """
    strokes = [layer for layer in ink if layer.stroke]
    lowest: list[Layer] = []
    groups = [lowest]
    for _, same_z_index in groupby(ink[len(strokes) :], key=attrgetter("z_index")):
        fills = list(same_z_index)
        if lowest and any(layer.color[3] < 255 for layer in fills):
            groups.append([])
        groups[-1].extend(fills)
    # No stroke shows through a fill, so invisible copies of the higher fills make holes in the strokes.
    holes = [replace(layer, color=(0, 0, 0, 0)) for group in groups[1:] for layer in group] if strokes else []
    return [[*strokes, *holes, *lowest], *groups[1:]]


def colored_bands(layers: list[Layer], view: ViewTransform, visible: PixelRect | None) -> tuple[list[Band], list[RGBA]]:
    """Return the bands of all layers, from the top layer down, and the colour of each band."""
    bands: list[Band] = []
    colors: list[RGBA] = []
    for layer in reversed(layers):
        layer_bands = bands_of(layer, view, visible)
        bands += layer_bands
        colors += [layer.color] * len(layer_bands)
    return bands, colors


def composite_bands(bands: list[Band], colors: list[RGBA], mode: str) -> Iterator[CompositedLayer]:
    """Yield the composited layers for the result of `colored_bands`.

    Each band gets only the coverage that the bands above it have left. So colours meet without a seam, and the alpha
    of translucent ones does not add up.
    """
    for frame, indices in _group_nearby_bands(bands):
        group_bands = [bands[index] for index in indices]
        group_colors = [colors[index] for index in indices]
        if len(set(group_colors)) == 1:
            parts = [ColoredCoverage(frame, coverage_of(group_bands, frame), group_colors[0])]
        else:
            accumulator = CoverageAccumulator(frame)
            parts = [
                ColoredCoverage(PixelRect(*band[:4]), accumulator.add(band), color)
                for band, color in zip(group_bands, group_colors)
            ]
        yield CompositedLayer(frame, combine_colors(parts, frame, mode))


def _group_nearby_bands(bands: list[Band]) -> list[_BandGroup]:
    """Group the bands that share rows of pixels or lie close together. The gaps between groups then cost no time."""
    frames = [PixelRect(*band[:4]) for band in bands]
    groups: list[_BandGroup] = []
    for index in sorted(range(len(bands)), key=lambda index: frames[index].top):
        frame = frames[index]
        if groups:
            group_frame, indices = groups[-1]
            joined = group_frame.grown_to_hold([frame])
            shares_rows = frame.top < group_frame.bottom
            if shares_rows or joined.area < min(group_frame.area + frame.area + _LAYER_OVERHEAD, _LARGE_LAYER_AREA):
                indices.append(index)
                groups[-1] = _BandGroup(joined, indices)
                continue
        groups.append(_BandGroup(frame, [index]))
    for group in groups:
        group.band_indices.sort()  # this restores the order from the top layer down
    return groups


def shadow_layers(drawing: Drawing, view: ViewTransform, frame: PixelRect, mode: str) -> Iterator[CompositedLayer]:
    """Yield the drawing's shadow as one layer in flow coordinates, or nothing if no shadow lies in the frame."""
    shadow = drawing.shadow
    bounds = shadow_bounds(drawing, view)
    if shadow is None or bounds is None:
        return
    visible = enclosing_pixels(bounds).overlap(frame)
    if visible is None:
        return
    from PIL import ImageFilter

    blur = shadow.blur * view.scale
    shadow_view = view.for_shadow(shadow, drawing.vertical)
    # Blurring also carries ink from outside the visible part into it.
    source = enclosing_pixels(grown(Rect(*visible), math.ceil(BLUR_REACH * blur))).checked_for_size()
    bands = [band for layer in drawing.ink for band in bands_of(layer, shadow_view, source)]
    coverage = coverage_of(bands, source)
    for image_layer in _color_glyph_and_image_layers(drawing, shadow_view, source):
        under_image = coverage[image_layer.frame.slices_within(source)]
        alpha = np.asarray(image_layer.image)[..., 3]
        np.maximum(under_image, alpha, out=under_image)
    if blur:
        coverage = np.asarray(Image.fromarray(coverage).filter(ImageFilter.GaussianBlur(blur / 2)))
    part = ColoredCoverage(visible, coverage[visible.slices_within(source)], parse_color("color", shadow.color))
    yield CompositedLayer(visible, combine_colors([part], visible, mode))


def _color_glyph_and_image_layers(drawing: Drawing, view: ViewTransform, frame: PixelRect) -> Iterator[CompositedLayer]:
    """Yield a layer for each colour glyph and each inline image that lies in the frame."""
    for layer in drawing.color_glyphs:
        for glyphs in layer.glyphs:
            yield from _color_glyph_layers(view.rotate_glyphs(glyphs), layer.color, view, frame)
    for step in drawing.images:
        image = step.image
        if drawing.vertical:  # the layer will be transposed, and the image must then be upright
            image = image.transpose(Image.Transpose.TRANSPOSE)
        yield from image_layers(image, step.rect, view.for_image(step), frame)


def _color_glyph_layers(
    glyphs: Glyphs, color: RGBA, view: ViewTransform, frame: PixelRect
) -> Iterator[CompositedLayer]:
    """Yield a layer for each glyph. Positions are rounded to phases in the same way as in coverage.py."""
    strike = get_strike(glyphs.font, glyphs.size * view.scale, glyphs.matrix)
    v_phases = view.v_phases
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        column, u_phase = divmod(math.floor((u * view.scale + view.du) * U_PHASES + 0.5), U_PHASES)
        row, v_phase = divmod(math.floor((v * view.scale + view.dv) * v_phases + 0.5), v_phases)
        if not strike.may_touch(glyph, column, row, frame):
            continue
        if rendered := color_glyph_image(strike, glyph, color, u_phase, v_phase * U_PHASES // v_phases):
            (left, top, right, bottom), image = rendered
            yield from _cropped_layers(image, PixelRect(left + column, top + row, right + column, bottom + row), frame)


def image_layers(image: Image.Image, rect: Rect, view: ViewTransform, frame: PixelRect) -> Iterator[CompositedLayer]:
    """Yield the layer of an RGBA image that fills `rect`, or nothing if it lies outside the frame."""
    # Edges are rounded to whole pixels, so that an image that is shown at its natural size stays sharp.
    if not view.rotation:
        target = _round_to_pixels(view.rect(rect))
        if target.area and (visible := target.overlap(frame)):
            yield CompositedLayer(visible, resize_image(image, target.size, _relative_to(visible, target)), dither=True)
        return
    unrotated = _round_to_pixels(ViewTransform(view.scale).rect(rect))
    is_right_angle = 0 in view.rotation
    if is_right_angle:
        target = _round_to_pixels(view._replace(scale=1).rect(Rect(*unrotated)))
    else:
        target = enclosing_pixels(view.rect(rect))
    if unrotated.area and target.overlap(frame):
        resized = resize_image(image, unrotated.checked_for_size().size)
        yield from _cropped_layers(_rotate_image(resized, rect, view, target), target, frame)


def resize_image(image: Image.Image, size: tuple[int, int], part: PixelRect | None = None) -> Image.Image:
    """Return an RGBA image at another size. If `part` is given, compute and return only that part of the result."""
    part = (part or PixelRect(0, 0, *size)).checked_for_size()
    if size == image.size:
        return image if part.size == size else image.crop(part)
    width, height = size
    source_box = (
        part.left * image.width / width,
        part.top * image.height / height,
        part.right * image.width / width,
        part.bottom * image.height / height,
    )
    is_enlarged = image.width * image.height < part.area
    if is_enlarged and is_opaque(image):
        # RGB is faster: in RGBA, Pillow would divide every pixel of the larger image by its alpha.
        return image.convert("RGB").resize(part.size, Image.Resampling.LANCZOS, source_box).convert("RGBA")
    return image.resize(part.size, Image.Resampling.LANCZOS, source_box)


def _rotate_image(image: Image.Image, rect: Rect, view: ViewTransform, target: PixelRect) -> Image.Image:
    """Rotate an image that fills `rect` as the view says, and return the pixels of `target`."""
    cos, sin = view.rotation or (1, 0)
    if cos == 0 or sin == 0:  # a right angle needs no resampling
        return image.rotate(math.degrees(math.atan2(-sin, cos)), expand=True)
    u_scale = (rect.right - rect.left) * view.scale / image.width
    v_scale = (rect.bottom - rect.top) * view.scale / image.height
    matrix = (cos * u_scale, sin * u_scale, -sin * v_scale, cos * v_scale)
    return transform_image(image, matrix, view.point(rect.left, rect.top), target.checked_for_size())


def _cropped_layers(image: Image.Image, target: PixelRect, frame: PixelRect) -> Iterator[CompositedLayer]:
    """Yield the layer of an image that lies at `target`, cropped to the frame, or nothing if it is outside."""
    if visible := target.overlap(frame):
        if visible != target:
            image = image.crop(_relative_to(visible, target))
        yield CompositedLayer(visible, image, dither=True)


def _round_to_pixels(rect: Rect) -> PixelRect:
    return PixelRect(*(math.floor(edge + 0.5) for edge in rect))


def _relative_to(inner: PixelRect, outer: PixelRect) -> PixelRect:
    """Return `inner` as measured from the top left corner of `outer`."""
    rows, columns = inner.slices_within(outer)
    return PixelRect(columns.start, rows.start, columns.stop, rows.stop)
