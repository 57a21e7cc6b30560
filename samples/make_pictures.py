"""Write the images of the README and of docs/.

python samples/make_pictures.py [FOLDER]

The vertical label needs an installed Japanese font, such as Debian's fonts-noto-cjk.
"""

import sys
from pathlib import Path

from PIL import Image, ImageDraw

import bidilayout as bl
from bidilayout import Span, Tailoring
from bidilayout.cli import main as run_command

SAMPLES = Path(__file__).resolve().parent


def read_sample(name: str) -> str:
    return (SAMPLES / name).read_text(encoding="utf-8")


def gradient(size: tuple[int, int], top: str, bottom: str) -> Image.Image:
    """Return an image that fades from the colour `top` to the colour `bottom`."""
    mask = Image.linear_gradient("L").resize(size)
    return Image.composite(Image.new("RGB", size, bottom), Image.new("RGB", size, top), mask)


def mixed() -> Image.Image:
    """Show a paragraph that mixes scripts and directions."""
    return bl.render(read_sample("mixed.txt"), width=760, size=30, line_height=1.7, padding=20)


def card() -> Image.Image:
    """Show a title that shrinks to fit its box, with a shadow and a footer in markup."""
    image = gradient((800, 420), "#12355b", "#1f7a8c")
    title = [
        "كيف تكتب ",
        Span("Python", color="#ffd166"),
        " من اليمين إلى اليسار دون أن تنقلب الأقواس؟ 🧭",
    ]
    box = {"width": 700, "height": 250, "overflow": "shrink", "breaking": "balanced", "valign": "middle"}
    style = {"size": 96, "weight": 700, "color": "white", "line_height": 1.5, "shadow": bl.Shadow(0, 3, 8)}
    bl.layout(title, **style, **box).draw(image, (50, 40))
    footer = "ورشة عمل · <u>14 مارس</u> · <bdi><b>Media Lab</b> (room 12)</bdi>"
    bl.layout(bl.markup(footer), width=700, size=28, color="#d7f0f5").draw(image, (50, 330))
    return image


def subtitle() -> Image.Image:
    """Show two centred lines with a stroke."""
    image = gradient((800, 220), "#f6c667", "#8ab6d6")
    lines = "הרכבת ל־Haifa יוצאת ב־18:30 (רציף 2).\nسيغادر القطار بعد خمس دقائق!"
    style = {"size": 38, "weight": 700, "color": "white", "stroke_width": 3, "line_height": 1.45}
    bl.layout(lines, width=800, height=195, align="center", valign="bottom", **style).draw(image, (0, 0))
    return image


def seal() -> Image.Image:
    """Show Arabic on the outer side of a circle, and English on its inner side."""
    centre = 210
    zoom = 4  # Pillow does not smooth circles, so they are drawn larger and then reduced.
    ink = "#1d3c78"
    rings = Image.new("RGB", (2 * centre * zoom, 2 * centre * zoom), "white")
    for radius, width in ((200, 5), (191, 1), (118, 2)):
        ImageDraw.Draw(rings).circle((centre * zoom, centre * zoom), radius * zoom, outline=ink, width=width * zoom)
    image = rings.reduce(zoom)
    upper = "جمعية أصدقاء المكتبة الصغيرة"
    middle = "تأسست\n١٩٨٤"
    style = {"color": ink, "weight": 700}
    bl.layout(upper, size=36, **style).draw(image, (centre, centre - 146), anchor="ms", curve=146)
    lower = bl.layout("★ THE LITTLE LIBRARY ★", size=27, letter_spacing=2, **style)
    lower.draw(image, (centre, centre + 164), anchor="ms", curve=-164)
    bl.layout(middle, size=44, align="center", line_height=1.3, **style).draw(image, (centre, centre), anchor="mm")
    return image


def table_of_contents() -> Image.Image:
    """Show a right-to-left table of contents, with tab leaders and a long entry that hangs."""
    heading = "المحتويات\n"
    entries = [
        "\tالمقدمة\t٧",
        "١.\tالخط العربي من النقوش الأولى على الحجر إلى حروف المطبعة الحديثة\t١٣",
        "٢.\tالحروف وأشكالها\t٤٨",
        "٣.\tمعيار Unicode واتجاه الكتابة\t٩٦",
        "٤.\tالأرقام والأقواس\t١٢٥",
        "\tالمراجع\t١٦٠",
    ]
    text = [Span(heading, size=40, weight=700, color="#8c2f1b"), "\n".join(entries)]
    tabs = [36, (520, "end", ". ")]
    return bl.render(text, width=520, size=26, direction="rtl", tabs=tabs, line_height=1.7, padding=30)


def arabic_page() -> Image.Image:
    """Show Arabic that is justified with kashidas."""
    heading = "المكتبة الصغيرة\n"
    text = [Span(heading, size=40, weight=700, color="#8c2f1b"), read_sample("arabic.txt")]
    spacing = {"indent": 30, "paragraph_spacing": 10, "breaking": "optimal"}
    return bl.render(
        text, width=640, size=28, align="justify", kashida=True, padding=40, background="#fdf8ee", **spacing
    )


def bubble() -> Image.Image:
    """Show text that is fitted into the ellipse of a speech bubble."""
    large_image = Image.new(
        "RGB", (1680, 1360), "#ffe9a8"
    )  # Pillow's shapes have hard edges, so draw large and reduce.
    draw = ImageDraw.Draw(large_image)
    for inset, color in ((0, "black"), (12, "white")):
        draw.polygon([(400 + inset, 900), (720 - inset, 1000), (260 + 3 * inset, 1320 - 3 * inset)], color)
        draw.ellipse((40 + inset, 40 + inset, 1640 - inset, 1120 - inset), color)
    image = large_image.reduce(4)
    box = {"region": "ellipse", "width": 380, "height": 250, "align": "center", "valign": "middle", "line_height": 1.4}
    text = "انتظر! هل قلت إن القطار (رقم 7) يغادر إلى Tanger بعد خمس دقائق؟"
    bl.layout(text, size=90, weight=700, overflow="shrink", breaking="balanced", **box).draw(image, (20, 20))
    return image


def two_columns() -> Image.Image:
    """Show text that flows from the right column into the left one."""
    image = Image.new("RGB", (800, 400), "#fdf8ee")
    box = {"width": 350, "height": 350, "align": "justify", "kashida": True, "indent": 20}
    first = bl.layout(read_sample("arabic.txt"), size=28, overflow="flow", **box)
    first.draw(image, (420, 25))
    first.rest(overflow="ellipsis").draw(image, (30, 25))
    return image


def around_an_image() -> Image.Image:
    """Show text that flows around a globe."""
    image = Image.new("RGB", (800, 400), "white")
    mask = Image.new("1", (760, 360), 1)  # Text is placed on the white pixels.
    ImageDraw.Draw(mask).ellipse((280, 50, 480, 250), 0)
    bl.layout("🌍", size=150).draw(image, (400, 170), "mm")
    text = " ".join(read_sample("arabic.txt").split())
    bl.layout(text, size=28, region=mask, align="justify", kashida=True, overflow="ellipsis").draw(image, (20, 20))
    return image


def vertical_label() -> Image.Image:
    """Show vertical Japanese with a line of Arabic."""
    text = [Span("緑茶「朝霧」\n", size=44, weight=700), "静岡県産、100 g。\nشاي أخضر (Sencha)"]
    options = {"writing_mode": "vertical", "rotation": "levels", "language": "ja", "strict": True}
    return bl.render(text, size=30, color="#1d3b2a", padding=30, background="#e9f2df", **options)


def before_and_after(rows: list[tuple[str, bl.Layout, bl.Layout]], headings: tuple[str, str]) -> Image.Image:
    """Return a table in which each row has a label and two layouts to compare."""
    image = Image.new("RGB", (900, 44 + 52 * len(rows)), "white")
    for column, heading in enumerate(headings):
        bl.layout(heading, size=16, weight=700, width=340, align="center").draw(image, (200 + 350 * column, 10))
    for number, (label, *layouts) in enumerate(rows):
        top = 42 + 52 * number
        image.paste("#f3f4f6", (0, top, 900, top + 48))
        bl.layout(label, size=16, height=48, valign="middle").draw(image, (12, top))
        for column, layout in enumerate(layouts):
            column_centre = 370 + 350 * column
            baseline = top + 33
            layout.draw(image, (column_centre - layout.width / 2, baseline - layout.lines[0].baseline))
    return image


def tailorings() -> Image.Image:
    """Show texts without and with a tailoring."""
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
    """Show each way in which a character is mirrored."""

    def in_both_directions(text: str, **options: object) -> list[bl.Layout]:
        return [bl.layout(Span(text, direction=direction, bidi="override"), **options) for direction in ("ltr", "rtl")]

    rows = [
        ("by its pair", *in_both_directions("( [ ≤ ∈")),
        ("by the rtlm form", *in_both_directions("√ ∛ ∑ ∫", font="Noto Sans Math")),
        ("by flipping", *in_both_directions("√ ∑ ∫ ≠", font="Noto Sans Math", features=["-rtlm"])),
        ("never", *in_both_directions("﴾ → /")),
    ]
    return before_and_after(rows, ("left to right", "right to left"))


IMAGES = {
    "mixed.png": mixed,
    "card.png": card,
    "subtitle.png": subtitle,
    "arabic-page.png": arabic_page,
    "bubble.png": bubble,
    "two-columns.png": two_columns,
    "round-a-picture.png": around_an_image,
    "tailorings.png": tailorings,
    "mirroring.png": mirroring,
    "seal.png": seal,
    "contents.png": table_of_contents,
    "vertical-label.png": vertical_label,
}


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else SAMPLES.parent / "docs" / "images"
    folder.mkdir(parents=True, exist_ok=True)
    explained_text = "אב (cd) 12%!"
    run_command(["explain", explained_text, "-o", str(folder / "diagram.png")])
    run_command(["mirrors", "--font", "Noto Naskh Arabic", "-o", str(folder / "contact-sheet.png")])
    for file_name, make_image in IMAGES.items():
        make_image().save(folder / file_name, optimize=True)


if __name__ == "__main__":
    main()
