"""Each contender's way to do one piece of work. A maker takes the width, or None, and gives a function of a text."""

from collections.abc import Callable

from common import FONT, SIZE

Work = Callable[[str], object]


def our_image(width: int | None) -> Work:
    from bidilayout import render

    return lambda text: render(text, font=FONT, size=SIZE, width=width)


def our_layout(width: int | None) -> Work:
    from bidilayout import layout

    return lambda text: layout(text, font=FONT, size=SIZE, width=width).lines


def our_order(width: int | None) -> Work:
    from bidilayout import bidi

    return lambda text: bidi.resolve(text).line().order


def pillow(width: int | None) -> Work:
    from PIL import Image, ImageDraw, ImageFont, ImageText, features

    if not features.check("raqm"):
        raise ImportError("Pillow has no raqm; install libfribidi0")
    font = ImageFont.truetype(FONT, SIZE, layout_engine=ImageFont.Layout.RAQM)

    def work(string: str) -> object:
        text = ImageText.Text(string, font)
        if width:
            text.wrap(width)
        _, _, right, bottom = text.get_bbox()
        image = Image.new("RGB", (width or int(right) + 1, int(bottom) + 1), "white")
        ImageDraw.Draw(image).text((0, 0), text, fill="black")
        return image

    return work


def skia_paragraph(width: int | None) -> Work:
    import skia
    from skia import textlayout

    provider = textlayout.TypefaceFontProvider()
    provider.registerTypeface(skia.Typeface.MakeFromFile(FONT), "Benchmark")
    fonts, unicode = textlayout.FontCollection(), skia.Unicodes.ICU.Make()
    fonts.setDefaultFontManager(provider)
    style, paragraph_style = textlayout.TextStyle(), textlayout.ParagraphStyle()
    style.setFontFamilies(["Benchmark"])
    style.setFontSize(SIZE)
    style.setColor(skia.ColorBLACK)
    paragraph_style.setTextStyle(style)

    def work(text: str) -> object:
        builder = textlayout.ParagraphBuilder.make(paragraph_style, fonts, unicode)
        builder.addText(text)
        paragraph = builder.Build()
        paragraph.layout(width or 1e6)
        surface = skia.Surface(width or int(paragraph.LongestLine) + 1, int(paragraph.Height) + 1)
        surface.getCanvas().clear(skia.ColorWHITE)
        paragraph.paint(surface.getCanvas(), 0, 0)
        return surface

    return work


def python_bidi(width: int | None) -> Work:
    from bidi.algorithm import get_display

    return get_display


def rust_bidi(width: int | None) -> Work:
    from bidi import get_display

    return get_display
