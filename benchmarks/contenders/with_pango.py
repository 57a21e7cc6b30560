"""The jobs of compare.py, done with Pango and cairo.

This needs a Python that has gi (on Debian: python3-gi-cairo and gir1.2-pango-1.0).

Each public function sets up one job, and returns a function that does that job for a list of texts.
"""

import io
import json
from functools import cache
from html import escape

import cairo
import gi
from common import (
    CAPTION_POSITION,
    CAPTION_SIZE,
    FRAME,
    FRAME_COLOR,
    MARGIN,
    PAPER,
    SAMPLE_SIZE,
    SIZE,
    TITLE_POSITION,
    TITLE_SIZE,
    TITLE_WIDTH,
    WIDTH,
    WIDTHS,
    for_each_text,
    size_for_text,
)

gi.require_version("Pango", "1.0")
gi.require_version("PangoCairo", "1.0")
from gi.repository import Pango, PangoCairo  # noqa: E402

_PANGO_CONTEXT = PangoCairo.FontMap.get_default().create_context()


@cache
def _font(size, family):
    return Pango.FontDescription.from_string(f"{family} {size}px")


def _layout(text, size, width=None, family="DejaVu Sans", is_markup=False):
    pango_layout = Pango.Layout(_PANGO_CONTEXT)
    pango_layout.set_font_description(_font(size, family))
    pango_layout.set_width(width * Pango.SCALE if width else -1)
    set_content = pango_layout.set_markup if is_markup else pango_layout.set_text
    set_content(text, -1)  # The length -1 stands for the entire string.
    return pango_layout


def _image(pango_layout, width=None):
    """Draw a layout in black on a new white surface."""
    text_width, height = pango_layout.get_pixel_size()
    surface = cairo.ImageSurface(cairo.FORMAT_RGB24, width or text_width, height)
    context = cairo.Context(surface)
    context.set_source_rgb(1, 1, 1)
    context.paint()
    context.set_source_rgb(0, 0, 0)
    PangoCairo.show_layout(context, pango_layout)
    return surface


def _sample(text, size):
    """Encode a line as PNG, and return the boxes of its clusters as JSON."""
    pango_layout = _layout(text, size)
    _image(pango_layout).write_to_png(io.BytesIO())
    boxes = []
    iterator = pango_layout.get_iter()
    while True:
        ink, box = ([rect.x, rect.y, rect.width, rect.height] for rect in iterator.get_cluster_extents())
        boxes.append({"start": iterator.get_index(), "ink": ink, "box": box})
        if not iterator.next_cluster():
            return json.dumps(boxes)


def _frame():
    """Return a cairo context that draws in white on a new video frame."""
    context = cairo.Context(cairo.ImageSurface(cairo.FORMAT_RGB24, *FRAME))
    context.set_source_rgb(*(channel / 255 for channel in FRAME_COLOR))
    context.paint()
    context.set_source_rgb(1, 1, 1)
    return context


def label():
    return for_each_text(lambda text: _image(_layout(text, SIZE)))


def paragraph():
    return for_each_text(lambda text: _image(_layout(text, SIZE, WIDTH), WIDTH))


def default_fonts():
    families = "Noto Sans,Noto Naskh Arabic,Noto Sans Hebrew,"
    return for_each_text(lambda text: _image(_layout(text, SIZE, WIDTH, families), WIDTH))


def png():
    return for_each_text(lambda text: _image(_layout(text, SIZE, WIDTH), WIDTH).write_to_png(io.BytesIO()))


def sample():
    return for_each_text(lambda text: _sample(text, SAMPLE_SIZE))


def sized_sample():
    return for_each_text(lambda text: _sample(text, size_for_text(text)))


def caption():
    context = _frame()
    context.set_line_width(6)
    context.set_line_join(cairo.LINE_JOIN_ROUND)

    def work(text):
        context.move_to(*CAPTION_POSITION)
        PangoCairo.layout_path(context, _layout(text, CAPTION_SIZE))
        context.set_source_rgb(0, 0, 0)
        context.stroke_preserve()
        context.set_source_rgb(1, 1, 1)
        context.fill()

    return for_each_text(work)


def title():
    context = _frame()

    def work(text):
        context.move_to(*TITLE_POSITION)
        PangoCairo.show_layout(context, _layout(text, TITLE_SIZE, TITLE_WIDTH))

    return for_each_text(work)


def spans():
    def work(text):
        words = [escape(word) + " " for word in text.split()]
        parts = [f'<span color="red">{word}</span>' if number % 4 == 3 else word for number, word in enumerate(words)]
        return _image(_layout("".join(parts), SIZE, WIDTH, is_markup=True), WIDTH)

    return for_each_text(work)


def pdf_of(text):
    file = io.BytesIO()
    surface = cairo.PDFSurface(file, *PAPER)
    context = cairo.Context(surface)
    iterator = _layout(text, 12, PAPER[0] - 2 * MARGIN).get_iter()
    page_top = 0  # where the present page starts in the layout, in Pango's units
    while True:
        _, box = iterator.get_line_extents()
        if (box.y + box.height - page_top) / Pango.SCALE > PAPER[1] - 2 * MARGIN:
            context.show_page()
            page_top = box.y
        context.move_to(MARGIN + box.x / Pango.SCALE, MARGIN + (iterator.get_baseline() - page_top) / Pango.SCALE)
        PangoCairo.show_layout_line(context, iterator.get_line_readonly())
        if not iterator.next_line():
            surface.finish()
            return file.getvalue()


def pdf():
    return for_each_text(pdf_of)


def layout():
    return for_each_text(lambda text: _layout(text, SIZE, WIDTH).get_pixel_size())


def nastaliq():
    return for_each_text(lambda text: _image(_layout(text, SIZE, WIDTH, "Noto Nastaliq Urdu"), WIDTH))


def heights():
    def work(text):
        shaped = _layout(text, SIZE)
        heights = []
        for width in WIDTHS:
            shaped.set_width(width * Pango.SCALE)
            heights.append(shaped.get_pixel_size()[1])
        return heights

    return for_each_text(work)
