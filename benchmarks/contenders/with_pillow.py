"""Pillow with raqm. It has no boxes, spans or text in PDF."""

import io
from functools import cache

from common import FONT, FRAME, FRAME_COLOR, NASTALIQ, SIZE, WIDTH, each, own_size
from PIL import Image, ImageDraw, ImageFont, ImageText, features

if not features.check("raqm"):
    raise ImportError("Pillow has no raqm; install libfribidi0")


@cache
def _font(size, path=FONT):
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.RAQM)


def _text(string, size, width=None, path=FONT):
    text = ImageText.Text(string, _font(size, path))
    if width:
        text.wrap(width)
    return text


def _image(string, size, width=None, path=FONT):
    text = _text(string, size, width, path)
    _, _, right, bottom = text.get_bbox()
    image = Image.new("RGB", (width or int(right) + 1, int(bottom) + 1), "white")
    ImageDraw.Draw(image).text((0, 0), text, fill="black")
    return image


def label():
    return each(lambda text: _image(text, SIZE))


def paragraph():
    return each(lambda text: _image(text, SIZE, WIDTH))


def png():
    return each(lambda text: _image(text, SIZE, WIDTH).save(io.BytesIO(), "PNG"))


def sample():
    return each(lambda text: _image(text, 32).save(io.BytesIO(), "PNG"))


def sized_sample():
    return each(lambda text: _image(text, own_size(text)).save(io.BytesIO(), "PNG"))


def caption():
    draw = ImageDraw.Draw(Image.new("RGB", FRAME, FRAME_COLOR))
    return each(lambda text: draw.text((100, 900), text, "white", _font(54), stroke_width=3, stroke_fill="black"))


def title():
    draw = ImageDraw.Draw(Image.new("RGB", FRAME, FRAME_COLOR))
    return each(lambda text: draw.text((100, 100), _text(text, 72, 1000), "white"))


def nastaliq():
    return each(lambda text: _image(text, SIZE, WIDTH, NASTALIQ))


def subtitle():
    """As a careful program does it: drawn once, and pasted on each frame."""
    frame = Image.new("RGB", FRAME, FRAME_COLOR)

    def work(text):
        layer = Image.new("RGBA", _font(54).getbbox(text, stroke_width=6)[2:])
        ImageDraw.Draw(layer).text((3, 3), text, "white", _font(54), stroke_width=3, stroke_fill="black")
        for _ in range(25):
            frame.paste(layer, (100, 900), layer)

    return each(work)
