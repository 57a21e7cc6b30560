"""Time a seal of 40 characters on a circle, from the string to the finished output, beside the same text unbent.

python benchmarks/curved_text.py [--rounds N]

The figures are medians of CPU time. Every round has another text and radius, so no bent shape is used twice. The
column "first" is the first seal in that font and style, whose glyphs are still new.
"""

import argparse
import statistics
import time

import bidilayout as bl

LENGTH = 40
RADIUS = 130
SIZE = 32
ARABIC = "الجمهورية العربية وزارة التعليم العالي والبحث العلمي جامعة القاهرة "
URDU = "حکومت پاکستان محکمہ تعلیم و تربیت دفتر ناظم امتحانات لاہور پنجاب "
HEBREW = "מדינת ישראל משרד החינוך האוניברסיטה העברית בירושלים הפקולטה למדעים "


def png(text, curve, **options):
    return bl.render(text, size=SIZE, curve=curve, **options)


JOBS = {
    "Arabic, image": (ARABIC, png),
    "Hebrew, image": (HEBREW, png),
    "Urdu in Nastaliq, image": (URDU, lambda text, curve: png(text, curve, font="Noto Nastaliq Urdu")),
    "Arabic, image with a stroke": (ARABIC, lambda text, curve: png(text, curve, stroke_width=2, color="white")),
    "Arabic, image with a shadow": (ARABIC, lambda text, curve: png(text, curve, shadow=bl.Shadow(2, 2, 4))),
    "Arabic, 1-bit image": (ARABIC, lambda text, curve: png(text, curve, mode="1")),
    "Arabic, SVG": (ARABIC, lambda text, curve: bl.layout(text, size=SIZE).to_svg(curve=curve)),
    "Arabic, PDF": (ARABIC, lambda text, curve: bl.layout(text, size=SIZE).to_pdf(curve=curve)),
}


def milliseconds(work, text: str, curve: float | None) -> float:
    start = time.process_time()
    work(text, curve)
    return 1000 * (time.process_time() - start)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=25)
    rounds = parser.parse_args().rounds
    print(f"{'milliseconds':30}{'first':>10}{'curved':>10}{'straight':>10}")
    for name, (source, work) in JOBS.items():
        texts = [(source * 2)[number % len(source) :][:LENGTH] for number in range(rounds)]
        work(source[0], None)  # This loads the font and the writer.
        curved = [milliseconds(work, text, RADIUS + number / rounds) for number, text in enumerate(texts)]
        straight = [milliseconds(work, text, None) for text in texts]
        print(f"{name:30}{curved[0]:10.1f}{statistics.median(curved):10.1f}{statistics.median(straight):10.1f}")


if __name__ == "__main__":
    main()
