"""Makes the pictures of the README and of docs/.

python samples/make_pictures.py [FOLDER]

The vertical label needs an installed Japanese font, such as Debian's fonts-noto-cjk.
"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

import bidilayout as bl
from bidilayout import Span, Tailoring
from bidilayout.cli import main as command

SAMPLES = Path(__file__).resolve().parent


def sample(name: str) -> str:
    return (SAMPLES / name).read_text(encoding="utf-8")


def gradient(size: tuple[int, int], top: str, bottom: str) -> Image.Image:
    mask = Image.linear_gradient("L").resize(size)
    return Image.composite(Image.new("RGB", size, bottom), Image.new("RGB", size, top), mask)


def mixed() -> Image.Image:
    return bl.render(sample("mixed.txt"), width=760, size=30, line_height=1.7, padding=20)


def card() -> Image.Image:
    image = gradient((800, 420), "#12355b", "#1f7a8c")
    title = ["كيف تكتب ", Span("Python", color="#ffd166"), " من اليمين إلى اليسار دون أن تنقلب الأقواس؟ 🧭"]
    box = {"width": 700, "height": 250, "overflow": "shrink", "breaking": "balanced", "valign": "middle"}
    bl.layout(title, size=96, weight=700, color="white", line_height=1.5, shadow=bl.Shadow(0, 3, 8), **box).draw(
        image, (50, 40)
    )
    footer = bl.markup("ورشة عمل · <u>14 مارس</u> · <bdi><b>Media Lab</b> (room 12)</bdi>")
    bl.layout(footer, width=700, size=28, color="#d7f0f5").draw(image, (50, 330))
    return image


def subtitle() -> Image.Image:
    image = gradient((800, 220), "#f6c667", "#8ab6d6")
    lines = "הרכבת ל־Haifa יוצאת ב־18:30 (רציף 2).\nسيغادر القطار بعد خمس دقائق!"
    style = {"size": 38, "weight": 700, "color": "white", "stroke_width": 3, "line_height": 1.45}
    bl.layout(lines, width=800, height=195, align="center", valign="bottom", **style).draw(image, (0, 0))
    return image


def arabic_page() -> Image.Image:
    text = [Span("المكتبة الصغيرة\n", size=40, weight=700, color="#8c2f1b"), sample("arabic.txt")]
    spacing = {"indent": 30, "paragraph_spacing": 10, "breaking": "optimal"}
    return bl.render(
        text, width=640, size=28, align="justify", kashida=True, padding=40, background="#fdf8ee", **spacing
    )


def bubble() -> Image.Image:
    fine = Image.new("RGB", (1680, 1360), "#ffe9a8")  # drawn large, since Pillow's shapes have hard edges
    draw = ImageDraw.Draw(fine)
    for inset, color in ((0, "black"), (12, "white")):
        draw.polygon([(400 + inset, 900), (720 - inset, 1000), (260 + 3 * inset, 1320 - 3 * inset)], color)
        draw.ellipse((40 + inset, 40 + inset, 1640 - inset, 1120 - inset), color)
    image = fine.reduce(4)
    box = {"region": "ellipse", "width": 380, "height": 250, "align": "center", "valign": "middle", "line_height": 1.4}
    text = "انتظر! هل قلت إن القطار (رقم 7) يغادر إلى Tanger بعد خمس دقائق؟"
    bl.layout(text, size=90, weight=700, overflow="shrink", breaking="balanced", **box).draw(image, (20, 20))
    return image


def two_columns() -> Image.Image:
    image = Image.new("RGB", (800, 400), "#fdf8ee")
    box = {"width": 350, "height": 350, "align": "justify", "kashida": True, "indent": 20}
    first = bl.layout(sample("arabic.txt"), size=28, overflow="flow", **box)
    first.draw(image, (420, 25))
    first.rest(overflow="ellipsis").draw(image, (30, 25))
    return image


def round_a_picture() -> Image.Image:
    image, mask = Image.new("RGB", (800, 400), "white"), Image.new("1", (760, 360), 1)
    ImageDraw.Draw(mask).ellipse((280, 50, 480, 250), 0)
    bl.layout("🌍", size=150).draw(image, (400, 170), "mm")
    text = " ".join(sample("arabic.txt").split())
    bl.layout(text, size=28, region=mask, align="justify", kashida=True, overflow="ellipsis").draw(image, (20, 20))
    return image


def vertical_label() -> Image.Image:
    text = [Span("緑茶「朝霧」\n", size=44, weight=700), "静岡県産、100 g。\nشاي أخضر (Sencha)"]
    options = {"writing_mode": "vertical", "rotation": "levels", "language": "ja", "strict": True}
    return bl.render(text, size=30, color="#1d3b2a", padding=30, background="#e9f2df", **options)


def before_and_after(rows: list[tuple[str, bl.Layout, bl.Layout]], headings: tuple[str, str]) -> Image.Image:
    image = Image.new("RGB", (900, 44 + 52 * len(rows)), "white")
    for column, heading in enumerate(headings):
        bl.layout(heading, size=16, weight=700, width=340, align="center").draw(image, (200 + 350 * column, 10))
    for number, (label, *pages) in enumerate(rows):
        top = 42 + 52 * number
        image.paste("#f3f4f6", (0, top, 900, top + 48))
        bl.layout(label, size=16, height=48, valign="middle").draw(image, (12, top))
        for column, page in enumerate(pages):
            page.draw(image, (370 + 350 * column - page.width / 2, top + 33 - page.lines[0].baseline))
    return image


def tailorings() -> Image.Image:
    cases = [
        ("iris", "http://مثال.موقع/صفحة", "ltr", Tailoring(iris=True)),
        ("paths", "C:\\מסמכים\\חוזים\\a.pdf", "ltr", Tailoring(paths=True)),
        ("math_zones", "so س + ص = 12", "ltr", Tailoring(math_zones=[(3, 13, "ltr")])),
        ("keyboard", "she said שלום!", "ltr", Tailoring(keyboard=[(9, 14, "rtl")])),
        ("isolates", "פיצה סגולה - 3 reviews", "ltr", Tailoring(isolates=[(0, 10, "auto")])),
        ('brackets="none"', "אות f(x)", "rtl", Tailoring(brackets="none")),
        ('digits="context"', "صفحة 25 / page 25", "rtl", Tailoring(digits="context")),
    ]
    rows = [
        (label, bl.layout(text, direction=direction), bl.layout(text, direction=direction, tailoring=tailoring))
        for label, text, direction, tailoring in cases
    ]
    return before_and_after(rows, ("UAX #9", "tailored"))


def mirroring() -> Image.Image:
    def both(text: str, **options: object) -> list[bl.Layout]:
        return [bl.layout(Span(text, direction=way, bidi="override"), **options) for way in ("ltr", "rtl")]

    rows = [
        ("by its pair", *both("( [ ≤ ∈")),
        ("by the rtlm form", *both("√ ∛ ∑ ∫", font="Noto Sans Math")),
        ("by flipping", *both("√ ∑ ∫ ≠", font="Noto Sans Math", features=["-rtlm"])),
        ("never", *both("﴾ → /")),
    ]
    return before_and_after(rows, ("left to right", "right to left"))


def main() -> None:
    folder = Path(sys.argv[1]) if sys.argv[1:] else SAMPLES.parent / "docs" / "images"
    folder.mkdir(parents=True, exist_ok=True)
    command(["explain", "אב (cd) 12%!", "-o", str(folder / "diagram.png")])
    command(["mirrors", "--font", "Noto Naskh Arabic", "-o", str(folder / "contact-sheet.png")])
    for make in (
        mixed,
        card,
        subtitle,
        arabic_page,
        bubble,
        two_columns,
        round_a_picture,
        tailorings,
        mirroring,
        vertical_label,
    ):
        make().save(folder / f"{make.__name__.replace('_', '-')}.png", optimize=True)


if __name__ == "__main__":
    main()
