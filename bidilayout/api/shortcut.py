"""For `render` of one line with no box: the same stages, without the three that have nothing to decide for it.

Breaking, placing and sorting into layers are left out. A property test holds the result to that of a `Layout`.
"""

from PIL import Image

from ..bidi import Paragraph
from ..block.guard import check_ink
from ..block.steps import Glyphs, Layer
from ..block.table import MATRICES, GlyphTable
from ..display.reshaped import warn_if_reshaped
from ..lines.line_boxes import LineBox, extents
from ..lines.shaped import ShapedParagraph
from ..raster.canvas import Canvas
from ..raster.images import image_of_fills
from ..request.content import flatten
from ..request.options import Options
from ..segment.blanks import BLANKS
from ..shaping.itemize import itemize
from ..shaping.runs import Turn
from ..shaping.shaper import Shaper
from ..shaping.source import drawable

_MATRIX = MATRICES[Turn.NONE]


def render_line(text: str, options: Options, canvas: Canvas) -> Image.Image | None:
    """For options that are `only_style`. None if the text turns out to need more."""
    if not text or text[-1] in BLANKS or "\t" in text or drawable(text) != text or canvas.view.bilevel:
        return None
    content, paragraph, missing = flatten(text, options), Paragraph(text, 0, options.direction, None, ()), list[int]()
    items = itemize(paragraph, text, content, options, missing)
    if missing:
        return None
    shaped = ShapedParagraph(paragraph, items, Shaper(text, content, 0, len(text)), options)
    runs = shaped.visual(shaped.runs)
    for run in runs:
        if run.item.font.face.is_color or "flip" in run.mirrors:
            return None
    ascent, descent = extents(shaped, runs, 0)
    line = LineBox.alone(runs, 0, len(text), paragraph.level, ascent, descent)
    line.baseline = ascent
    table = GlyphTable([line])
    warn_if_reshaped(text)
    check_ink(table.runs, text, options.strict)
    layer = Layer(options.paint.color, 0, [], [])
    for placed in table.runs:
        rows, font = slice(placed.first, placed.end), placed.shaped.item.font
        layer.glyphs.append(Glyphs(font, shaped.size, _MATRIX, table.ids[rows], table.us[rows], table.vs[rows]))
    return image_of_fills([layer], line.width, ascent + descent, canvas)
