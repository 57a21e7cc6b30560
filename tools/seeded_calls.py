"""Print seeded calls of `layout` and `wrap`, one JSON object a line, for tools/record_layouts.py.

python tools/seeded_calls.py SEED COUNT

A record stores its calls, so this file may change freely. Add new options here before recording a release.
A call may use only the bundled fonts and those of tests/fonts. Scripts that need a dictionary, such as Thai, are
left out, because their breaks depend on an optional library.
"""

import argparse
import json
import random

SENTENCES = {
    "ar": [
        "وصل القطار إلى المحطة قبل الموعد بعشر دقائق.",
        "افتتحت المكتبة (الطابق 2) قسما جديدا لكتب Python عام ٢٠٢٤.",
        "ذَهَبَ الوَلَدُ إِلَى المَدْرَسَةِ صَبَاحًا، وَلَا يَزَالُ هُنَاكَ.",
        "هل السعر 1,250.00 ريال أم أقل بنسبة 15%؟",
        "اتصل بنا على +966 11 555 0100 أو اكتب إلى info@example.org",
    ],
    "he": [
        "הרכבת הגיעה לתחנה עשר דקות לפני הזמן.",
        "קורס C++ למתחילים (מחזור 3) ייפתח ב-12 במרץ [בערב].",
        "שָׁלוֹם רַב לְכָל הָאוֹרְחִים בְּבֵית־הַסֵּפֶר!",
        "הפרטים באתר https://example.org/a/b והקובץ נמצא ב /usr/share/doc",
        "בלילה ירדה הטמפרטורה עד -5 מעלות, ולכן a < b.",
    ],
    "fa": [
        "کتاب\u200cها را فردا ساعت ۱۰:۳۰ به کتابخانه می\u200cبریم.",
        "نسخهٔ 2.5 برنامه «آماده» است.",
    ],
    "ur": [
        "آج موسم بہت اچھا ہے اور ہم باغ جائیں گے۔",
        "کمرہ نمبر 12 15 18 میں Open Day ہے",
    ],
    "en": [
        "The first train of the morning left the station on time.",
        "International cooperation requires extraordinary understanding.",
        "A well-known office\u00a0hour costs $12.50 (or less) 🙂 today.",
        "An un\u00adbreak\u00adable promise, with \u2067שלום!\u2069 and \u202eabc\u202c inside.",
    ],
    "de": ["Die Straßenbahnhaltestelle liegt gegenüber der Stadtbibliothek."],
    "ru": ["Первый утренний поезд отправился точно по расписанию."],
}
LABELS = [
    "Description:",
    "Tea",
    "green tea with mint",
    "شاي",
    "قهوة عربية بالهيل",
    "ريال",
    "תה",
    "עוגת גבינה גדולה",
    "",
]
NUMBERS = ["2", "10", "12.50", "1,250.00", "١٢٠٫٥", "3,5", "-7"]
SEPARATORS = [" ", " ", " ", "\n", "\n", "\n\n", "\r\n", "\u2028", "  "]
FONTS = ["DejaVuSans.ttf", "Amiri-Regular.ttf", "Noto Sans Arabic", "Noto Naskh Arabic", "Noto Sans Hebrew"]
OVERFLOWS = ["visible", "ellipsis", "shrink", "shrink-ellipsis", "flow"]

# These two tables give the values that each option may take.
STYLE = {
    "font": [*FONTS, ["Amiri-Regular.ttf", "DejaVuSans.ttf"]],
    "size": [11, 16, 18.5, 30, "5mm"],
    "weight": ["bold", 700, "light"],
    "italic": [True],
    "features": [["-liga", "-kern"], {"smcp": True}],
    "letter_spacing": [1.5, -0.5],
    "word_spacing": [6, -1],
    "stroke_width": [2],
    "underline": [True],
    "color": ["red"],
}
PLACEMENT = {
    "align": ["start", "end", "left", "right", "center", "justify", "justify-all"],
    "breaking": ["balanced", "optimal"],
    "line_height": [0.9, 1.2, 2],
    "paragraph_spacing": [7],
    "indent": [12, 30],
    "fit": ["ink"],
    "shadow": [{"dx": 3, "dy": 2, "blur": 1}],
}
TAILORINGS = [
    {"numbers": True},
    {"codes": True},
    {"iris": True, "emails": True, "paths": True},
    {"brackets": "office"},
    {"brackets": "none"},
    {"classes": {"+": "ET", "-": "R"}},
    {"arabic_numbers": True},
    {"digits": "arabic"},
    {"digits": "persian"},
    {"digits": "context"},
    {"digits": "european"},
    {"isolates": [[0, 6, "auto"]]},
    {"embeddings": [[2, 9, "ltr"]]},
    {"overrides": [[0, 8, "rtl"]]},
    {"math_zones": [[1, 9, "rtl"]]},
    {"keyboard": [[0, 9, "ltr"]]},
    {"max_depth": 1},
]
# Rows of a mask, which is stretched to the box. Text is placed on "#".
MASKS = [
    ["########", "###..###", "###..###", "########"],
    ["#####...", "#####...", "########", "########"],
    ["...##...", "..####..", ".######.", "########"],
    ["########", "########", "########", "...#....", "...#...."],
]


class CallMaker:
    """Makes random calls. Each tests one subject, with other options mixed in, since faults lie where features meet."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        # A subject that is listed twice gets twice as many calls.
        self.subjects = [
            self.plain,
            self.wrapped,
            self.fitted,
            self.fitted,
            self.tabbed,
            self.tabbed,
            self.justified,
            self.hyphenated,
            self.styled,
            self.vertical,
            self.tailored,
            self.wrap_call,
            self.in_region,
            self.in_region,
            self.reflowed,
            self.continued,
        ]

    def call(self, number: int) -> dict:
        """Return a call for the next subject in the list."""
        return self.subjects[number % len(self.subjects)]()

    def pick(self, choices):
        return self.random.choice(choices)

    def chance(self, probability: float) -> bool:
        """Return True with this probability."""
        return self.random.random() < probability

    def some_options(self, choices: dict, probability: float) -> dict:
        """Return a random value for some of the options. Each option is included with this probability."""
        return {name: self.pick(values) for name, values in choices.items() if self.chance(probability)}

    def pick_width(self) -> int:
        return self.pick([70, 130, 180, 240, 300, 420]) + self.random.randrange(20)

    def prose(self, languages=tuple(SENTENCES), **options) -> dict:
        """Return a call with one or two sentences, the given options and a few others."""
        language = self.pick(languages)
        text = self.pick(SENTENCES[language])
        if self.chance(0.4):
            second_language = self.pick([language, "ar", "he", "en"])
            text += self.pick(SEPARATORS) + self.pick(SENTENCES[second_language])
        common = {"language": [language], "direction": ["ltr", "rtl"]}
        others = self.some_options(STYLE, 0.1) | self.some_options(PLACEMENT, 0.15) | self.some_options(common, 0.3)
        return {"text": text, "options": {"fallback": "bundled"} | others | options}

    def pick_limits(self) -> dict:
        """Return options that limit the height or the number of lines, and say what happens to the rest."""
        height = self.pick([20, 45, 80, 140])
        max_lines = self.pick([1, 1, 2, 3])
        limits = self.pick([{"height": height}, {"max_lines": max_lines}, {"height": height, "max_lines": max_lines}])
        details = {"ellipsis": ["...", " [עוד]"], "min_size": [8, 14], "valign": ["middle", "bottom"]}
        return limits | {"overflow": self.pick(OVERFLOWS)} | self.some_options(details, 0.3)

    def plain(self) -> dict:
        """Return a call without a width, sometimes with empty or blank text."""
        call = self.prose(**self.some_options(STYLE, 0.2))
        if self.chance(0.2):
            call["text"] = self.pick(["", " ", "\n", "12 + 3", f"  {call['text']} \n"])
        if self.chance(0.2):
            call["options"] |= {"font": "DejaVuSans.ttf", "fallback": "none"}
        return call

    def wrapped(self) -> dict:
        return self.prose(width=self.pick_width(), **self.some_options(PLACEMENT, 0.4))

    def fitted(self) -> dict:
        """Return a call whose text may not fit its box."""
        return self.prose(width=self.pick_width(), **self.pick_limits())

    def justified(self) -> dict:
        align = self.pick(["justify", "justify-all"])
        return self.prose(
            ["ar", "ar", "fa", "ur", "he"], width=self.pick_width(), align=align, kashida=self.chance(0.8)
        )

    def hyphenated(self) -> dict:
        language = self.pick(["en", "de", "ru"])
        limits = self.pick_limits() if self.chance(0.25) else {}
        return self.prose([language], width=self.pick_width(), hyphenate=True, language=language, **limits)

    def tabbed(self) -> dict:
        """Return a call with a small table, whose fields are separated by tabs."""
        stop_count = self.pick([1, 2, 2, 3])
        stops = []
        position = 0
        for _ in range(stop_count):
            position += self.pick([60, 100, 120, 180])
            stops.append(self.pick([position, [position, self.pick(["start", "end", "center", "decimal"])]]))
        rows = []
        for _ in range(self.pick([1, 1, 2])):
            field_count = stop_count + self.pick([0, 1, 1, 1, 2])
            rows.append("\t".join(self.pick(LABELS + NUMBERS) for _ in range(field_count)))
        options = {"tabs": stops} if self.chance(0.8) else self.some_options({"tab_size": [4, 2.5]}, 0.7)
        if self.chance(0.75):
            options["width"] = position + self.pick([0, 60, 150, 300])
            options |= self.pick_limits() if self.chance(0.25) else {}
        return self.prose(**options) | {"text": "\n".join(rows)}

    def styled(self) -> dict:
        """Return a call with spans, which may start inside a word, and perhaps an inline image."""
        call = self.pick([self.plain, self.wrapped, self.fitted, self.justified])()
        text = call["text"]
        start, end = sorted(self.random.randint(0, len(text)) for _ in range(2))
        span = {"text": text[start:end]} | self.some_options(STYLE, 0.25)
        if self.chance(0.4):
            span |= {"direction": self.pick(["ltr", "rtl"]), "bidi": self.pick(["isolate", "embed", "override"])}
        parts = [text[:start], span, text[end:]]
        if self.chance(0.5):
            image = {"image": [30, 20]} | self.some_options({"height": [12, 50], "descent": [6]}, 0.5)
            parts.insert(self.random.randint(0, 3), image)
        return call | {"text": parts}

    def vertical(self) -> dict:
        choices = {"columns": ["ltr"], "orientation": ["upright", "sideways"], "rotation": ["levels"]}
        options = self.some_options(choices, 0.35) | (self.pick_limits() if self.chance(0.3) else {})
        options |= {"height": self.pick_width() + 100} | self.some_options({"width": [60, 200]}, 0.3)
        return self.prose(writing_mode="vertical", **options)

    def tailored(self) -> dict:
        options = {"width": self.pick_width()} if self.chance(0.5) else {}
        return self.prose(["ar", "he", "fa"], tailoring=self.pick(TAILORINGS), **options)

    def wrap_call(self) -> dict:
        """Return a call of `wrap`."""
        call = self.pick([self.wrapped, self.fitted, self.hyphenated, self.tabbed])()
        if self.chance(0.3):
            choices = {"align": ["start", "center"], "indent": [2], "direction": ["rtl"], "tab_size": [4]}
            call["options"] = {"cells": True, "width": self.pick([12, 20, 40])} | self.some_options(choices, 0.3)
        call["options"].setdefault("width", 600)
        call["options"] |= self.some_options({"visual": [True], "shaped": [True]}, 0.4)
        return call | {"function": "wrap"}

    def in_region(self) -> dict:
        choices = {"valign": ["middle", "middle", "bottom"], "overflow": OVERFLOWS, "min_size": [8]}
        region = self.pick(["ellipse", self.pick(MASKS)])
        size = {"width": self.pick_width() + 100, "height": self.pick([100, 160, 240])}
        return self.prose(region=region, **size, **self.some_options(choices, 0.6))

    def reflowed(self) -> dict:
        """Return a call whose layout is then broken again at another width."""
        call = self.pick([self.wrapped, self.fitted, self.tabbed, self.styled, self.justified])()
        changes = (
            {"width": self.pick_width()}
            | self.some_options(PLACEMENT, 0.2)
            | (self.pick_limits() if self.chance(0.3) else {})
        )
        return call | {"then": [["reflow", changes]]}

    def continued(self) -> dict:
        """Return a call whose text flows on into further boxes."""
        call = self.pick([self.wrapped, self.justified, self.hyphenated, self.styled, self.tabbed])()
        call["options"] |= {"width": self.pick_width() // 2 + 40, "overflow": "flow"}
        call["options"] |= self.pick([{"max_lines": 1}, {"max_lines": 2}, {"height": 80}])
        steps = [["rest", self.pick([{}, {"width": self.pick_width()}])] for _ in range(2)]
        return call | {"then": steps}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("seed", type=int)
    parser.add_argument("count", type=int)
    arguments = parser.parse_args()
    maker = CallMaker(arguments.seed)
    for number in range(arguments.count):
        print(json.dumps(maker.call(number)))
