"""The jobs of compare.py, done with Pillow and raqm. Pillow has no boxes of clusters, no spans and no text in PDF.

Each public function sets up one job, and returns a function that does that job for a list of texts.
"""

import io
from functools import cache

from common import (
    CAPTION_POSITION,
    CAPTION_SIZE,
    FONT,
    FRAME,
    FRAME_COLOR,
    FRAMES_OF_A_SUBTITLE,
    NASTALIQ,
    SAMPLE_SIZE,
    SIZE,
    TITLE_POSITION,
    TITLE_SIZE,
    TITLE_WIDTH,
    WIDTH,
    for_each_text,
    size_for_text,
)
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
    """Draw text in black on a new white image that is just large enough."""
    text = _text(string, size, width, path)
    _, _, right, bottom = text.get_bbox()
    image = Image.new("RGB", (width or int(right) + 1, int(bottom) + 1), "white")
    ImageDraw.Draw(image).text((0, 0), text, fill="black")
    return image


def label():
    return for_each_text(lambda text: _image(text, SIZE))


def paragraph():
    return for_each_text(lambda text: _image(text, SIZE, WIDTH))


def png():
    return for_each_text(lambda text: _image(text, SIZE, WIDTH).save(io.BytesIO(), "PNG"))


def sample():
    return for_each_text(lambda text: _image(text, SAMPLE_SIZE).save(io.BytesIO(), "PNG"))


def sized_sample():
    return for_each_text(lambda text: _image(text, size_for_text(text)).save(io.BytesIO(), "PNG"))


def caption():
    draw = ImageDraw.Draw(Image.new("RGB", FRAME, FRAME_COLOR))

    def work(text):
        draw.text(CAPTION_POSITION, text, "white", _font(CAPTION_SIZE), stroke_width=3, stroke_fill="black")

    return for_each_text(work)


def title():
    draw = ImageDraw.Draw(Image.new("RGB", FRAME, FRAME_COLOR))
    return for_each_text(lambda text: draw.text(TITLE_POSITION, _text(text, TITLE_SIZE, TITLE_WIDTH), "white"))


def nastaliq():
    return for_each_text(lambda text: _image(text, SIZE, WIDTH, NASTALIQ))


def subtitle():
    """Draw the caption once, and paste it on each frame, as a careful program would."""
    frame = Image.new("RGB", FRAME, FRAME_COLOR)

    def work(text):
        _, _, right, bottom = _font(CAPTION_SIZE).getbbox(text, stroke_width=6)
        layer = Image.new("RGBA", (right, bottom))
        ImageDraw.Draw(layer).text((3, 3), text, "white", _font(CAPTION_SIZE), stroke_width=3, stroke_fill="black")
        for _ in range(FRAMES_OF_A_SUBTITLE):
            frame.paste(layer, CAPTION_POSITION, layer)

    return for_each_text(work)
