"""Fonts and texts that several tests of raster output use."""

from PIL import Image

import bidilayout as bl

from .. import font_factory as factory
from ..helpers import HOUSE, TECHNOLOGIST

# "a" has the shape of an L, and "j" is a bar that reaches beyond its line on three sides. At these two sizes, all their
# edges fall on whole pixels.
STEP_FONT = factory.build({"a": factory.STEP, "j": [(-400, -600, 200, 1200)]})
STEP_AT_5 = {"font": STEP_FONT, "size": 5}
STEP_AT_10 = {"font": STEP_FONT, "size": 10}

_GRADIENT = Image.linear_gradient("L").resize((20, 12)).convert("RGB")
RICH_TEXT = [
    f"ab {HOUSE} ",
    bl.Span("cd", color="red", underline=True, stroke_width=1),
    TECHNOLOGIST,
    bl.Inline(_GRADIENT),
]


def draw_on_transparent(layout, *arguments, **options):
    """Draw a layout on a new, transparent image of 400 by 400 pixels, and return that image."""
    image = Image.new("RGBA", (400, 400))
    layout.draw(image, *arguments, **options)
    return image
