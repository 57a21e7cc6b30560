"""Bending a drawing around a circle, for the option `curve`. The writers of all formats draw the result.

Rotating each glyph by itself would leave a notch wherever two Arabic letters join. So the outlines are bent, and those
of one layer become one `BentShape`, which is filled in one step and therefore has no seams.

Colour glyphs and inline images cannot be bent. They are moved to their place and rotated. Strokes and the shadow are
made afterwards, from the bent shapes, so a stroke has the same width everywhere and the shadow falls in one direction.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from ..support.errors import InvalidValueError
from ..typefaces.glyph_shapes import GlyphShapes
from .anchors import anchor_point, extent_of_lines
from .beziers import NO_CURVES, Curves, curves_of_outline, reversed_curves, with_positive_winding
from .block import Block
from .bounds import ViewTransform, glyph_boxes, ink_bounds
from .circle import Circle
from .drawing_steps import Bar, Bending, BentShape, Drawing, Glyphs, InlineImageStep, Layer, bar_outline
from .rect import Rect, grown, middle_of, overlap

_LENGTH_TOLERANCE = 1e-6  # A text that fills the circle exactly may be longer by a rounding error.
_CLIP_MARGIN = 1  # An open side of a clip ends this many pixels beyond the glyph and its stroke.
_curves_by_font: WeakKeyDictionary[GlyphShapes, dict[int, Curves]] = WeakKeyDictionary()


def rect_of_lines(block: Block) -> Rect:
    """Return the bounding box of the lines of a horizontal text, which may be smaller than its box."""
    start, end = extent_of_lines(block)
    return Rect(start, block.lines[0].low, end, block.lines[-1].high)


def circle_for(block: Block, drawing: Drawing, radius: float, x: float | None = None) -> Circle:
    """Return the circle whose centre lies straight below or above `x`, which by default is the middle of the lines.

    Raise an error if the text cannot lie on such a circle.
    """
    if block.options.vertical:
        raise InvalidValueError(
            "vertical text cannot be curved; leave out curve or writing_mode",
            code="curve-in-vertical-text",
            key="curve",
        )
    start, top, end, bottom = rect_of_lines(block)
    baseline = block.lines[0].baseline
    height = bottom - top
    # With a small line height, the letters reach beyond their lines. They must not reach the centre.
    if ink := ink_bounds(drawing.without_effects(), ViewTransform()):
        height = max(height, ink.bottom - baseline if radius > 0 else baseline - ink.top)
    length = end - start
    smallest_radius = math.ceil(max(height, length / math.tau))
    advice = f"give a radius of at least {smallest_radius}"
    if abs(radius) < height:
        raise InvalidValueError(
            f"curve is a radius of {abs(radius):g} pixels, which is less than the text's height of {height:g}; "
            f"{advice}, or a smaller size. For straight text, leave curve out.",
            code="curve-too-tight",
            key="curve",
            details={"radius": radius, "height": height, "smallest_radius": smallest_radius},
        )
    circumference = math.tau * abs(radius)
    if length > circumference + _LENGTH_TOLERANCE:
        raise InvalidValueError(
            f"the text is {length:.1f} pixels long, but a circle with a radius of {abs(radius):g} is only "
            f'{circumference:.1f} around; {advice}, or width={math.floor(circumference)} and overflow="shrink"',
            code="text-longer-than-circle",
            key="curve",
            details={"radius": radius, "length": length, "smallest_radius": smallest_radius},
        )
    return Circle(radius, (start + end) / 2 if x is None else x, baseline)


def circle_at_anchor(block: Block, drawing: Drawing, radius: float, anchor: object) -> Circle:
    """Return the circle on which the anchor does not move. No anchor means the layout's origin."""
    x, _ = (0, 0) if anchor is None else anchor_point(block, drawing, anchor)
    return circle_for(block, drawing, radius, x)


def bend_drawing(drawing: Drawing, circle: Circle) -> Drawing:
    """Return the drawing as it lies on the circle."""
    color_glyphs = [glyphs for layer in drawing.color_glyphs for glyphs in layer.glyphs]
    # Each of these steps has one glyph. Its stroke is in another layer, and must move in the same way.
    placements = {
        glyphs.first: _placement_of_box(Rect(*box), circle)
        for glyphs, box in zip(color_glyphs, np.nan_to_num(glyph_boxes(color_glyphs, ViewTransform())).tolist())
    }
    shapes_by_steps: dict[tuple[Glyphs | Bar, ...], list[BentShape]] = {}

    def bend_layer(layer: Layer) -> Layer:
        # A stroke and its fill usually have the same steps, which are then bent only once. Strokes come first.
        steps: tuple[Glyphs | Bar, ...] = (*layer.glyphs, *layer.bars)
        if steps not in shapes_by_steps:
            shapes_by_steps[steps] = _bent_shapes(layer, circle, placements)
        return replace(layer, glyphs=[], bars=[], shapes=shapes_by_steps[steps])

    return replace(
        drawing,
        highlights=[bend_layer(layer) for layer in drawing.highlights],
        ink=[bend_layer(layer) for layer in drawing.ink],
        color_glyphs=[
            replace(layer, glyphs=[_place_glyphs(glyphs, placements[glyphs.first]) for glyphs in layer.glyphs])
            for layer in drawing.color_glyphs
        ],
        images=[_place_image(image, circle) for image in drawing.images],
        bending=Bending(circle, straight=drawing),
    )


def bent_bounds(rect: Rect, circle: Circle, view: ViewTransform) -> Rect:
    """Return the bounding box in pixels of a rectangle of the straight layout, after it is bent."""
    [bounds] = circle.bounds_of_boxes(np.array([rect], float), view.rotation).tolist()
    return view._replace(rotation=None).rect(Rect(*bounds))


def drawn_bounds(rect: Rect, drawing: Drawing, view: ViewTransform) -> Rect:
    """Return the bounding box in pixels of a rectangle of the layout, which is bent if the drawing is."""
    return bent_bounds(rect, drawing.bending.circle, view) if drawing.bending else view.rect(rect)


def _bent_shapes(layer: Layer, circle: Circle, placements: dict[int, ViewTransform]) -> list[BentShape]:
    """Return the shapes that replace a layer's glyphs and bars. `placements` has the rows of the colour glyphs."""
    to_bend = [curves_of_bar(bar, circle) for bar in layer.bars]
    rotated: list[Curves] = []
    pieces_by_row: dict[int, list[Glyphs]] = {}
    for glyphs in layer.glyphs:
        if glyphs.first in placements:
            rotated += curves_of_glyphs(_place_glyphs(glyphs, placements[glyphs.first]))
        elif glyphs.clip:
            pieces_by_row.setdefault(glyphs.first, []).append(glyphs)
        else:
            to_bend += curves_of_glyphs(glyphs)
    curves = np.concatenate([circle.bend_curves(np.concatenate([NO_CURVES, *to_bend])), *rotated])
    shapes = [BentShape(curves, circle, has_glyphs=bool(layer.glyphs))] if len(curves) else []
    for pieces in pieces_by_row.values():
        shapes += _clipped_shapes(pieces, layer.stroke, circle)
    return shapes


def _clipped_shapes(pieces: list[Glyphs], stroke: float, circle: Circle) -> list[BentShape]:
    """Return the shape of the pieces of one glyph that have the same colour, or nothing if they show no ink."""
    [curves] = curves_of_glyphs(pieces[0])
    if not len(curves):
        return []
    left, top = curves.min(axis=(0, 1)).tolist()
    right, bottom = curves.max(axis=(0, 1)).tolist()
    # Nearer to the centre the line is compressed, so there a stroke takes up more of it.
    reach = grown(Rect(left, top, right, bottom), 2 * stroke + _CLIP_MARGIN)
    clips = [clip for piece in pieces if piece.clip and (clip := overlap(piece.clip, reach))]
    if not clips:
        return []
    clip_curves = np.concatenate([curves_of_bar(Bar(clip), circle) for clip in clips])
    return [BentShape(circle.bend_curves(curves), circle, has_glyphs=True, clip=circle.bend_curves(clip_curves))]


def curves_of_glyphs(glyphs: Glyphs) -> Iterator[Curves]:
    """Yield the outline of each glyph at its place in the layout. All outer contours run clockwise, like a bar's."""
    shapes = glyphs.font.shapes
    cache = _curves_by_font.setdefault(shapes, {})
    a, b, c, d = glyphs.matrix
    to_layout = np.array([[a, b], [c, d]]) * (glyphs.size / glyphs.font.face.upem)
    is_mirrored = a * d < b * c
    for glyph, u, v in zip(glyphs.ids, glyphs.us, glyphs.vs):
        if glyph not in cache:
            cache[glyph] = with_positive_winding(curves_of_outline(shapes.outline(glyph)))
        curves = reversed_curves(cache[glyph]) if is_mirrored else cache[glyph]
        yield curves @ to_layout + (u, v)


def curves_of_bar(bar: Bar, circle: Circle) -> Curves:
    """Return the straight outline of a bar. One that would go around the circle more than twice is shortened."""
    curves = curves_of_outline(bar_outline(bar))
    left, _, right, _ = bar.rect
    circumference = math.tau * abs(circle.radius)
    if right - left > 2 * circumference:
        curves[..., 0] = curves[..., 0].clip(max=left + 2 * circumference)
    return curves


def _placement_of_box(box: Rect, circle: Circle) -> ViewTransform:
    """Return the transform that moves the middle of a box to the circle, and rotates the box with the text there."""
    x, y = middle_of(box)
    angle = float(circle.angles(x))
    rotation = (math.cos(angle), math.sin(angle)) if angle else None
    bent_x, bent_y = circle.bend_points(np.array([x, y])).tolist()
    rotated_x, rotated_y = ViewTransform(rotation=rotation).point(x, y)
    return ViewTransform(1, bent_x - rotated_x, bent_y - rotated_y, rotation)


def _place_glyphs(glyphs: Glyphs, placement: ViewTransform) -> Glyphs:
    rotated = placement.rotate_glyphs(glyphs)
    return replace(rotated, us=[u + placement.du for u in rotated.us], vs=[v + placement.dv for v in rotated.vs])


def _place_image(image: InlineImageStep, circle: Circle) -> InlineImageStep:
    placement = _placement_of_box(image.rect, circle)
    x, y = middle_of(image.rect)
    bent_x, bent_y = placement.point(x, y)
    return image._replace(rect=grown(image.rect, 0, bent_x - x, bent_y - y), rotation=placement.rotation)
