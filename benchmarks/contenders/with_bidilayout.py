"""Each function sets a job up, and gives what does it for a list of texts."""

import io
from collections import deque

from common import FONT, FRAME, FRAME_COLOR, MARGIN, NASTALIQ, PAPER, SIZE, WIDTH, WIDTHS, each, own_size
from PIL import Image

import bidilayout as bl


def label():
    return each(lambda text: bl.render(text, font=FONT, size=SIZE))


def label_by_layout():
    return each(lambda text: bl.layout(text, font=FONT, size=SIZE).to_image())


def paragraph():
    return each(lambda text: bl.render(text, font=FONT, size=SIZE, width=WIDTH))


def default_fonts():
    return each(lambda text: bl.render(text, size=SIZE, width=WIDTH))


def png():
    return each(lambda text: bl.layout(text, font=FONT, size=SIZE, width=WIDTH).save(io.BytesIO(), "png"))


def sample():
    return lambda texts: deque(bl.render_many(texts, font=FONT, size=32), 0)


def sized_sample():
    return lambda texts: deque(bl.render_many(({"text": t, "size": own_size(t)} for t in texts), font=FONT), 0)


def caption():
    frame = Image.new("RGB", FRAME, FRAME_COLOR)
    return each(lambda text: bl.layout(text, font=FONT, size=54, color="white", stroke_width=3).draw(frame, (100, 900)))


def title():
    frame = Image.new("RGB", FRAME, FRAME_COLOR)
    return each(lambda text: bl.layout(text, font=FONT, size=72, color="white", width=1000).draw(frame, (100, 100)))


def spans():
    def work(text):
        words = [word + " " for word in text.split()]
        parts = [bl.Span(word, color="red") if number % 4 == 3 else word for number, word in enumerate(words)]
        return bl.render(parts, font=FONT, size=SIZE, width=WIDTH)

    return each(work)


def pdf():
    width = PAPER[0] - 2 * MARGIN
    return each(lambda text: bl.layout(text, font=FONT, size=12, width=width).to_pdf(page_size=PAPER, margin=MARGIN))


def layout():
    return each(lambda text: bl.layout(text, font=FONT, size=SIZE, width=WIDTH).lines)


def order():
    return each(lambda text: bl.bidi.resolve(text).line().order)


def display():
    return each(lambda text: bl.get_display(text, shaped=True))


def nastaliq():
    return each(lambda text: bl.render(text, font=NASTALIQ, size=SIZE, width=WIDTH))


def subtitle():
    frame = Image.new("RGB", FRAME, FRAME_COLOR)

    def work(text):
        caption = bl.layout(text, font=FONT, size=54, color="white", stroke_width=3)
        for _ in range(25):
            caption.draw(frame, (100, 900))

    return each(work)


def heights():
    def work(text):
        shaped = bl.layout(text, font=FONT, size=SIZE)
        return [shaped.reflow(width=width).height for width in WIDTHS]

    return each(work)
