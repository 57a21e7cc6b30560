"""Skia's paragraph module. Its Python binding gives no boxes of clusters."""

import skia
from common import FONT, FRAME, FRAME_COLOR, SIZE, WIDTH, each
from skia import textlayout

_PROVIDER = textlayout.TypefaceFontProvider()
_PROVIDER.registerTypeface(skia.Typeface.MakeFromFile(FONT), "Benchmark")
_FONTS, _UNICODE = textlayout.FontCollection(), skia.Unicodes.ICU.Make()
_FONTS.setDefaultFontManager(_PROVIDER)


def _style(size, **paint):
    style = textlayout.TextStyle()
    style.setFontFamilies(["Benchmark"])
    style.setFontSize(size)
    style.setForegroundPaint(skia.Paint(AntiAlias=True, **paint))
    return style


def _layout(parts, width=None):
    builder = textlayout.ParagraphBuilder.make(textlayout.ParagraphStyle(), _FONTS, _UNICODE)
    for text, style in parts:
        builder.pushStyle(style)
        builder.addText(text)
        builder.pop()
    page = builder.Build()
    page.layout(width or 1e6)
    return page


def _image(parts, width=None):
    page = _layout(parts, width)
    surface = skia.Surface(width or int(page.LongestLine) + 1, int(page.Height) + 1)
    surface.getCanvas().clear(skia.ColorWHITE)
    page.paint(surface.getCanvas(), 0, 0)
    return surface


def _frame():
    surface = skia.Surface(*FRAME)
    surface.getCanvas().clear(skia.Color(*FRAME_COLOR))
    return surface


_BLACK = _style(SIZE, Color=skia.ColorBLACK)


def label():
    return each(lambda text: _image([(text, _BLACK)]))


def paragraph():
    return each(lambda text: _image([(text, _BLACK)], WIDTH))


def png():
    return each(lambda text: _image([(text, _BLACK)], WIDTH).makeImageSnapshot().encodeToData())


def caption():
    frame, fill = _frame(), _style(54, Color=skia.ColorWHITE)
    stroke = _style(54, Style=skia.Paint.kStroke_Style, StrokeWidth=6, StrokeJoin=skia.Paint.kRound_Join)
    return each(lambda text: [_layout([(text, own)]).paint(frame.getCanvas(), 100, 900) for own in (stroke, fill)])


def title():
    frame, white = _frame(), _style(72, Color=skia.ColorWHITE)
    return each(lambda text: _layout([(text, white)], 1000).paint(frame.getCanvas(), 100, 100))


def spans():
    styles = [_BLACK] * 3 + [_style(SIZE, Color=skia.ColorRED)]
    return each(lambda text: _image([(word + " ", styles[n % 4]) for n, word in enumerate(text.split())], WIDTH))
