"""Passing the defaults that a signature shows gives the same result as leaving them out."""

import inspect
import io
import pathlib
import tempfile

import pytest
from PIL import Image, ImageFont

import bidilayout as bl

from .test_docstrings import PUBLIC, RESULT_CLASSES

TEXT = "שלום (ab) 12 עולם גדול מאוד"
STYLE = {"size": 40, "color": "red", "weight": 700, "underline": True, "highlight": "yellow", "letter_spacing": 2}
BOX = {"width": 120, "max_lines": 1, "overflow": "flow", "align": "center", "line_height": 2, "indent": 9}


def pillow_font():
    return ImageFont.truetype(bl.Font("Noto Sans").path, 37)


def comparable(result):
    """Return a value that is equal for two results only if they look the same."""
    if isinstance(result, bl.Span | bl.Inline):
        return bl.render([result], **STYLE)
    if isinstance(result, bl.Layout):
        return result.to_dict(), result.to_image()
    if isinstance(result, bl.Page):
        return result.to_image()
    if isinstance(result, ImageFont.FreeTypeFont):
        return result.size, result.getbbox(TEXT), result.getbbox(TEXT, direction="ttb")
    if isinstance(result, bl.bidi.Paragraph | bl.bidi.Line):
        return result.levels
    if isinstance(result, list | tuple) or inspect.isgenerator(result):
        return [comparable(item) for item in result]
    if hasattr(result, "minWidth"):  # a flowable
        return result.wrap(150, 500)
    if type(result).__name__ == "ImagingCore":
        return result.size, bytes(result)
    return result


def saved(save, *arguments, **options):
    file = io.BytesIO()
    file.name = "file.png"
    save(*arguments, file, **options)
    return file.getvalue()


def drawn(**options):
    image = Image.new("RGB", (200, 50), "white")
    bl.layout(TEXT).draw(image, **options)
    return image


def pasted(**options):
    page = bl.Page((40, 40))
    page.paste(Image.new("RGB", (9, 20), "red"), (5, 5), **options)
    return page


def written(**options):
    with tempfile.TemporaryDirectory() as folder:
        summary = bl.write_batch(["ab"], **options | {"folder": folder})
        return summary, (pathlib.Path(folder) / "000001.png").read_bytes()


def rendered(jobs, **options):
    return [(result.error, result.warnings, result.data) for result in bl.render_many(jobs, **options)]


# Each case has a public name, a function that calls it, and the arguments on which other defaults may depend.
CASES = [
    ("layout", lambda **options: bl.layout(TEXT, **options), {"font": pillow_font()}),
    ("render", lambda **options: bl.render(TEXT, **options), {"dpi": 144}),
    ("render", lambda **options: bl.render(TEXT, **options), {"writing_mode": "vertical", "height": 99}),
    ("wrap", lambda **options: bl.wrap(TEXT, 150, **options), {"font": pillow_font()}),
    ("wrap", lambda **options: bl.wrap(TEXT, 12, **options), {"cells": True}),
    ("wrap", lambda **options: bl.wrap(TEXT, 150, **options), {"shaped": True, "visual": True}),
    ("flowable", lambda **options: bl.flowable(TEXT, **options), {"font": pillow_font()}),
    ("check_mirroring", lambda **options: bl.check_mirroring(TEXT, **options), {}),
    ("Span", lambda **options: bl.Span(TEXT, **options), {}),
    ("Inline", lambda **options: bl.Inline(Image.new("RGB", (9, 20)), **options), {"height": 10}),
    ("Layout.reflow", lambda **options: bl.layout(TEXT, **BOX).reflow(**options), {}),
    ("Layout.rest", lambda **options: bl.layout(TEXT, **BOX).rest(**options), {}),
    ("Layout.to_image", lambda **options: bl.layout(TEXT).to_image(**options), {"dpi": 144}),
    ("Layout.to_svg", lambda **options: bl.layout(TEXT).to_svg(**options), {"dpi": 144}),
    ("Layout.to_pdf", lambda **options: bl.layout(TEXT).to_pdf(**options), {"dpi": 144}),
    ("Layout.to_pdf", lambda **options: bl.layout(TEXT).to_pdf(**options), {"page_size": "a4"}),
    ("Layout.save", lambda **options: saved(bl.layout(TEXT).save, **options), {"dpi": 144}),
    ("Layout.draw", drawn, {}),
    ("Layout.bbox", lambda **options: bl.layout(TEXT).bbox(**options), {}),
    ("Layout.caret", lambda **options: bl.layout(TEXT).caret(bl.Position(6, "before"), **options), {}),
    ("Layout.move", lambda **options: bl.layout(TEXT, width=99).move(2, "down", **options), {}),
    ("Layout.boxes", lambda **options: bl.layout(TEXT).boxes(**options), {}),
    ("Page", bl.Page, {"size": (20, 30), "dpi": 144}),
    ("Page", bl.Page, {"image": Image.new("RGBA", (20, 30))}),
    ("Page.paste", pasted, {}),
    ("Page.save", lambda **options: saved(pasted().save, **options), {}),
    ("write_pdf", lambda **options: saved(bl.write_pdf, [pasted()], **options), {}),
    ("render_many", lambda **options: rendered(["ab"], **options), {"dpi": 144, "font": pillow_font()}),
    ("write_batch", written, {"dpi": 144}),
    ("truetype", bl.truetype, {}),
    ("truetype", bl.truetype, {"font": pillow_font()}),
    ("PillowFont.font_variant", lambda **options: bl.truetype(size=30, weight=700).font_variant(**options), {}),
    ("PillowFont.getlength", lambda **options: bl.truetype().getlength(TEXT, **options), {}),
    ("PillowFont.getbbox", lambda **options: bl.truetype().getbbox(TEXT, **options), {}),
    ("PillowFont.getmask", lambda **options: bl.truetype().getmask(TEXT, **options), {}),
    ("PillowFont.getmask2", lambda **options: bl.truetype().getmask2(TEXT, **options), {}),
    ("Font", lambda **options: bl.Font("Noto Sans@1.5", **options), {}),
    ("Shadow", bl.Shadow, {}),
    ("Tailoring", bl.Tailoring, {}),
    ("lint", lambda **options: bl.lint(TEXT + " C++", **options), {}),
    ("get_display", bl.get_display, {"text": TEXT}),
    ("to_logical", bl.to_logical, {"text": TEXT}),
    ("bidi.resolve", bl.bidi.resolve, {"text": TEXT}),
    ("bidi.paragraphs", bl.bidi.paragraphs, {"text": TEXT}),
    ("bidi.isolate", bl.bidi.isolate, {"text": TEXT}),
    ("bidi.to_plain_text", bl.bidi.to_plain_text, {"text": TEXT}),
    ("bidi.Paragraph.line", bl.bidi.resolve(TEXT).line, {}),
    ("MirrorReport", bl.MirrorReport, {}),
]


def shown_defaults(function):
    parameters = inspect.signature(function).parameters.values()
    return {parameter.name: parameter.default for parameter in parameters if parameter.default is not parameter.empty}


@pytest.mark.parametrize(("name", "call", "given"), CASES, ids=[case[0] for case in CASES])
def test_the_defaults_that_are_shown_change_nothing(name, call, given):
    if name == "flowable":
        pytest.importorskip("reportlab")
    assert comparable(call(**shown_defaults(PUBLIC[name]) | given)) == comparable(call(**given))


def test_the_defaults_that_are_shown_change_nothing_on_a_card(tmp_path):
    template = tmp_path / "card.toml"
    template.write_text('size = [200, 80]\n[[text]]\ntext = "{name}"\nat = [5, 5]\n')
    jobs = [{"name": "ab"}]
    [(error, *_)] = expected = rendered(jobs, template=template, dpi=144)
    assert error is None
    assert rendered(jobs, **shown_defaults(bl.render_many) | {"template": template, "dpi": 144}) == expected


def test_every_signature_with_a_default_has_a_case():
    tested = [PUBLIC[name] for name, _, _ in CASES]
    for name, function in PUBLIC.items():
        is_plain_data = inspect.isclass(function) and issubclass(function, tuple | Exception)
        if callable(function) and not is_plain_data and function not in RESULT_CLASSES and shown_defaults(function):
            assert function in tested, name


def test_a_scale_of_one_still_overrules_the_resolution():
    assert bl.render("a", width=50, dpi=144, scale=1).width == 50
    assert bl.render("a", width=50, dpi=144, scale=None).width == 100


@pytest.mark.parametrize("options", [{}, {"size": 30}])
def test_calling_the_class_layout_says_to_call_the_function(options):
    with pytest.raises(bl.InvalidTypeError, match=r"bidilayout\.layout\(text") as raised:
        bl.Layout("abc", **options)
    assert raised.value.code == "layout-created-directly"
