"""The jobs of compare.py, done with Skia's paragraph module. Its Python binding gives no boxes of clusters.

Each public function sets up one job, and returns a function that does that job for a list of texts.
"""

import skia
from common import (
    CAPTION_POSITION,
    CAPTION_SIZE,
    FONT,
    FRAME,
    FRAME_COLOR,
    SIZE,
    TITLE_POSITION,
    TITLE_SIZE,
    TITLE_WIDTH,
    WIDTH,
    for_each_text,
)
from skia import textlayout

_PROVIDER = textlayout.TypefaceFontProvider()
_PROVIDER.registerTypeface(skia.Typeface.MakeFromFile(FONT), "Benchmark")
_FONTS = textlayout.FontCollection()
_FONTS.setDefaultFontManager(_PROVIDER)
_UNICODE = skia.Unicodes.ICU.Make()
_UNLIMITED_WIDTH = 1e6


def _style(size, **paint):
    style = textlayout.TextStyle()
    style.setFontFamilies(["Benchmark"])
    style.setFontSize(size)
    style.setForegroundPaint(skia.Paint(AntiAlias=True, **paint))
    return style


def _layout(parts, width=None):
    """Lay out a list of (text, style) as one paragraph."""
    builder = textlayout.ParagraphBuilder.make(textlayout.ParagraphStyle(), _FONTS, _UNICODE)
    for text, style in parts:
        builder.pushStyle(style)
        builder.addText(text)
        builder.pop()
    skia_paragraph = builder.Build()
    skia_paragraph.layout(width or _UNLIMITED_WIDTH)
    return skia_paragraph


def _image(parts, width=None):
    """Draw a list of (text, style) on a new white surface."""
    skia_paragraph = _layout(parts, width)
    surface = skia.Surface(width or int(skia_paragraph.LongestLine) + 1, int(skia_paragraph.Height) + 1)
    surface.getCanvas().clear(skia.ColorWHITE)
    skia_paragraph.paint(surface.getCanvas(), 0, 0)
    return surface


def _frame():
    surface = skia.Surface(*FRAME)
    surface.getCanvas().clear(skia.Color(*FRAME_COLOR))
    return surface


_BLACK = _style(SIZE, Color=skia.ColorBLACK)


def label():
    return for_each_text(lambda text: _image([(text, _BLACK)]))


def paragraph():
    return for_each_text(lambda text: _image([(text, _BLACK)], WIDTH))


def png():
    return for_each_text(lambda text: _image([(text, _BLACK)], WIDTH).makeImageSnapshot().encodeToData())


def caption():
    frame = _frame()
    fill = _style(CAPTION_SIZE, Color=skia.ColorWHITE)
    stroke = _style(CAPTION_SIZE, Style=skia.Paint.kStroke_Style, StrokeWidth=6, StrokeJoin=skia.Paint.kRound_Join)

    def work(text):
        for style in (stroke, fill):
            _layout([(text, style)]).paint(frame.getCanvas(), *CAPTION_POSITION)

    return for_each_text(work)


def title():
    frame = _frame()
    white = _style(TITLE_SIZE, Color=skia.ColorWHITE)
    return for_each_text(lambda text: _layout([(text, white)], TITLE_WIDTH).paint(frame.getCanvas(), *TITLE_POSITION))


def spans():
    styles = [_BLACK] * 3 + [_style(SIZE, Color=skia.ColorRED)]

    def work(text):
        parts = [(word + " ", styles[number % len(styles)]) for number, word in enumerate(text.split())]
        return _image(parts, WIDTH)

    return for_each_text(work)
