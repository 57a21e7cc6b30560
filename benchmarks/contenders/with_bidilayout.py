"""The jobs of compare.py, done with bidilayout. The other contenders use the same names for the same jobs.

Each public function sets up one job, and returns a function that does that job for a list of texts.
"""

import io
from collections import deque

from common import (
    CAPTION_POSITION,
    CAPTION_SIZE,
    FONT,
    FRAME,
    FRAME_COLOR,
    FRAMES_OF_A_SUBTITLE,
    MARGIN,
    NASTALIQ,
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
from PIL import Image

import bidilayout as bl


def label():
    """Render one line to an image."""
    return for_each_text(lambda text: bl.render(text, font=FONT, size=SIZE))


def label_by_layout():
    """Render one line through a Layout, without the shortcut that `render` takes."""
    return for_each_text(lambda text: bl.layout(text, font=FONT, size=SIZE).to_image())


def paragraph():
    """Wrap a paragraph, and render it to an image."""
    return for_each_text(lambda text: bl.render(text, font=FONT, size=SIZE, width=WIDTH))


def default_fonts():
    """Render a paragraph in the bundled fonts, so that a font must be chosen for each script."""
    return for_each_text(lambda text: bl.render(text, size=SIZE, width=WIDTH))


def png():
    """Render a paragraph, and encode it as PNG."""
    return for_each_text(lambda text: bl.layout(text, font=FONT, size=SIZE, width=WIDTH).save(io.BytesIO(), "png"))


def sample():
    """Make training samples, each a PNG with its boxes. A deque of no length runs the iterator and keeps nothing."""
    return lambda texts: deque(bl.render_many(texts, font=FONT, size=SAMPLE_SIZE), maxlen=0)


def sized_sample():
    """Make training samples, each in another font size."""

    def work(texts):
        jobs = ({"text": text, "size": size_for_text(text)} for text in texts)
        deque(bl.render_many(jobs, font=FONT), maxlen=0)

    return work


def caption():
    """Draw a line with a stroke on a video frame."""
    frame = Image.new("RGB", FRAME, FRAME_COLOR)

    def work(text):
        layout = bl.layout(text, font=FONT, size=CAPTION_SIZE, color="white", stroke_width=3)
        layout.draw(frame, CAPTION_POSITION)

    return for_each_text(work)


def title():
    """Draw large wrapped text on a video frame."""
    frame = Image.new("RGB", FRAME, FRAME_COLOR)

    def work(text):
        layout = bl.layout(text, font=FONT, size=TITLE_SIZE, color="white", width=TITLE_WIDTH)
        layout.draw(frame, TITLE_POSITION)

    return for_each_text(work)


def spans():
    """Render a paragraph in which every fourth word is red."""

    def work(text):
        words = [word + " " for word in text.split()]
        parts = [bl.Span(word, color="red") if number % 4 == 3 else word for number, word in enumerate(words)]
        return bl.render(parts, font=FONT, size=SIZE, width=WIDTH)

    return for_each_text(work)


def pdf_of(text):
    """Return a document of many paragraphs as a PDF of several pages."""
    return bl.layout(text, font=FONT, size=12, width=PAPER[0] - 2 * MARGIN).to_pdf(page_size=PAPER, margin=MARGIN)


def pdf():
    return for_each_text(pdf_of)


def layout():
    """Break a paragraph into lines, without drawing it."""
    return for_each_text(lambda text: bl.layout(text, font=FONT, size=SIZE, width=WIDTH).lines)


def order():
    """Find the visual order of a paragraph."""
    return for_each_text(lambda text: bl.bidi.resolve(text).line().order)


def display():
    """Make a display string with presentation forms."""
    return for_each_text(lambda text: bl.get_display(text, shaped=True))


def nastaliq():
    """Render a paragraph of Urdu in a Nastaliq font, which is slow to shape."""
    return for_each_text(lambda text: bl.render(text, font=NASTALIQ, size=SIZE, width=WIDTH))


def subtitle():
    """Draw the same caption on many video frames."""
    frame = Image.new("RGB", FRAME, FRAME_COLOR)

    def work(text):
        caption = bl.layout(text, font=FONT, size=CAPTION_SIZE, color="white", stroke_width=3)
        for _ in range(FRAMES_OF_A_SUBTITLE):
            caption.draw(frame, CAPTION_POSITION)

    return for_each_text(work)


def heights():
    """Find the height of one paragraph at many widths."""

    def work(text):
        shaped = bl.layout(text, font=FONT, size=SIZE)
        return [shaped.reflow(width=width).height for width in WIDTHS]

    return for_each_text(work)
