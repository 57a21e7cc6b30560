"""The outline of a wavy underline.

Positions are in flow coordinates: u runs along the lines, and v across them.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from ..typefaces.glyph_shapes import Segment
from .rect import Rect

_CURVES_PER_WAVELENGTH = 4  # one cubic curve is close enough to a quarter of a sine wave


class Wave(NamedTuple):
    """A line of even thickness that follows a sine wave. Lengths are in pixels.

    The phase depends only on u. Pieces that touch therefore continue each other, whatever their colour or direction.
    """

    thickness: float

    @property
    def wavelength(self) -> float:
        return 6 * self.thickness + 2

    @property
    def height(self) -> float:
        """The distance from the top of the crests to the bottom of the troughs, in whole pixels."""
        return float(math.ceil(2.5 * self.thickness + 1))

    def outline(self, rect: Rect) -> tuple[Segment, ...]:
        """Return the closed outline of the piece of the wave that fills `rect`. It goes clockwise, as other bars do."""
        step = self.wavelength / _CURVES_PER_WAVELENGTH
        inner_steps = range(math.floor(rect.left / step) + 1, math.ceil(rect.right / step))
        knots = [rect.left, *(number * step for number in inner_steps), rect.right]
        axis = (rect.top + rect.bottom) / 2
        upper_edge = self._edge("M", knots, axis, side=-1)
        lower_edge = self._edge("L", knots[::-1], axis, side=1)
        return (*upper_edge, *lower_edge, ("Z", ()))

    def _edge(self, first_command: str, knots: list[float], axis: float, side: int) -> list[Segment]:
        """Return one edge as a command that goes to its start, and a cubic curve from each knot to the next."""
        points = [(u, *self._offset_and_slope(u, side)) for u in knots]
        first_u, first_offset, _ = points[0]
        segments: list[Segment] = [(first_command, ((first_u, axis + first_offset),))]
        for (start_u, start_offset, start_slope), (end_u, end_offset, end_slope) in pairwise(points):
            third = (end_u - start_u) / 3
            first_control = (start_u + third, axis + start_offset + third * start_slope)
            second_control = (end_u - third, axis + end_offset - third * end_slope)
            segments.append(("C", (first_control, second_control, (end_u, axis + end_offset))))
        return segments

    def _offset_and_slope(self, u: float, side: int) -> tuple[float, float]:
        """Return how far the upper (-1) or the lower (1) edge lies from the wave's axis at `u`, and its slope."""
        amplitude = (self.height - self.thickness) / 2
        frequency = math.tau / self.wavelength
        offset = amplitude * math.sin(frequency * u)
        slope = amplitude * frequency * math.cos(frequency * u)
        change_of_slope = -offset * frequency**2
        # Where the line slants, its edges must be further apart in v to keep it equally thick.
        stretch = math.hypot(1, slope)
        to_edge = side * self.thickness / 2
        return offset + to_edge * stretch, slope + to_edge * slope * change_of_slope / stretch
