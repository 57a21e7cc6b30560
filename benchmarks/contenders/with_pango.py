"""Pango with cairo, for a Python that has gi (Debian: python3-gi-cairo, gir1.2-pango-1.0)."""

import io
import json
from functools import cache
from html import escape

import cairo
import gi
from common import FRAME, FRAME_COLOR, MARGIN, PAPER, SIZE, WIDTH, WIDTHS, each, own_size

gi.require_version("Pango", "1.0")
gi.require_version("PangoCairo", "1.0")
from gi.repository import Pango, PangoCairo  # noqa: E402

_CONTEXT = PangoCairo.FontMap.get_default().create_context()


@cache
def _font(size, family):
    return Pango.FontDescription.from_string(f"{family} {size}px")


def _layout(text, size, width=None, family="DejaVu Sans", is_markup=False):
    page = Pango.Layout(_CONTEXT)
    page.set_font_description(_font(size, family))
    page.set_width(width * Pango.SCALE if width else -1)
    (page.set_markup if is_markup else page.set_text)(text, -1)
    return page


def _image(page, width=None):
    own_width, height = page.get_pixel_size()
    surface = cairo.ImageSurface(cairo.FORMAT_RGB24, width or own_width, height)
    painter = cairo.Context(surface)
    painter.set_source_rgb(1, 1, 1)
    painter.paint()
    painter.set_source_rgb(0, 0, 0)
    PangoCairo.show_layout(painter, page)
    return surface


def _sample(text, size):
    page = _layout(text, size)
    _image(page).write_to_png(io.BytesIO())
    boxes, place = [], page.get_iter()
    while True:
        extents = [[rect.x, rect.y, rect.width, rect.height] for rect in place.get_cluster_extents()]
        boxes.append({"start": place.get_index(), "ink": extents[0], "box": extents[1]})
        if not place.next_cluster():
            return json.dumps(boxes)


def _frame():
    painter = cairo.Context(cairo.ImageSurface(cairo.FORMAT_RGB24, *FRAME))
    painter.set_source_rgb(*(channel / 255 for channel in FRAME_COLOR))
    painter.paint()
    painter.set_source_rgb(1, 1, 1)
    return painter


def label():
    return each(lambda text: _image(_layout(text, SIZE)))


def paragraph():
    return each(lambda text: _image(_layout(text, SIZE, WIDTH), WIDTH))


def default_fonts():
    return each(lambda text: _image(_layout(text, SIZE, WIDTH, "Noto Sans,Noto Naskh Arabic,Noto Sans Hebrew,"), WIDTH))


def png():
    return each(lambda text: _image(_layout(text, SIZE, WIDTH), WIDTH).write_to_png(io.BytesIO()))


def sample():
    return each(lambda text: _sample(text, 32))


def sized_sample():
    return each(lambda text: _sample(text, own_size(text)))


def caption():
    painter = _frame()
    painter.set_line_width(6)
    painter.set_line_join(cairo.LINE_JOIN_ROUND)

    def work(text):
        painter.move_to(100, 900)
        PangoCairo.layout_path(painter, _layout(text, 54))
        painter.set_source_rgb(0, 0, 0)
        painter.stroke_preserve()
        painter.set_source_rgb(1, 1, 1)
        painter.fill()

    return each(work)


def title():
    painter = _frame()

    def work(text):
        painter.move_to(100, 100)
        PangoCairo.show_layout(painter, _layout(text, 72, 1000))

    return each(work)


def spans():
    def work(text):
        words = [escape(word) + " " for word in text.split()]
        parts = [f'<span color="red">{word}</span>' if number % 4 == 3 else word for number, word in enumerate(words)]
        return _image(_layout("".join(parts), SIZE, WIDTH, is_markup=True), WIDTH)

    return each(work)


def pdf():
    def work(text):
        surface = cairo.PDFSurface(io.BytesIO(), *PAPER)
        painter, place, top = cairo.Context(surface), _layout(text, 12, PAPER[0] - 2 * MARGIN).get_iter(), 0
        while True:
            _, box = place.get_line_extents()
            if (box.y + box.height - top) / Pango.SCALE > PAPER[1] - 2 * MARGIN:
                painter.show_page()
                top = box.y
            painter.move_to(MARGIN + box.x / Pango.SCALE, MARGIN + (place.get_baseline() - top) / Pango.SCALE)
            PangoCairo.show_layout_line(painter, place.get_line_readonly())
            if not place.next_line():
                return surface.finish()

    return each(work)


def layout():
    return each(lambda text: _layout(text, SIZE, WIDTH).get_pixel_size())


def nastaliq():
    return each(lambda text: _image(_layout(text, SIZE, WIDTH, "Noto Nastaliq Urdu"), WIDTH))


def heights():
    def work(text):
        shaped = _layout(text, SIZE)
        return [shaped.set_width(width * Pango.SCALE) or shaped.get_pixel_size()[1] for width in WIDTHS]

    return each(work)
