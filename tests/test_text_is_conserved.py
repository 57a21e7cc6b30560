"""However a text is divided, each of its characters appears exactly once, unless the result says that it was cut.

There is one property and one source of texts. Each function in WAYS_TO_DIVIDE divides a text in one way, and returns
the pieces. A PDF is judged by the text that MuPDF finds inside its pages.
"""

import io
import itertools
import os
import random
from collections import Counter
from typing import NamedTuple

import pymupdf
import pytest
from PIL import Image, ImageDraw
from reportlab import platypus

import bidilayout as bl

from .helpers import NBSP, SHY, ZWNJ, hebrew

SEEDS_FOR_EACH_WAY = int(os.environ.get("BIDILAYOUT_EXAMPLES", 300)) // 50

ARABIC_WORDS = [
    "في",
    "السلام",
    "مَرْحَبًا",
    "المستشفيات",
    "لا",
    "١٢٣",
    f"می{ZWNJ}خواهم",
]
HEBREW_WORDS = [
    "שָׁלוֹם",
    *hebrew("AB CDEFG HIJLMOQ (RSUWXYZ)").split(),
]
LATIN_WORDS = [
    "a",
    "office",
    "internationalization",
    "typography,",
    f"co{SHY}oper{SHY}ation",
    f"12{NBSP}kg",
    "1,250.00",
]
WORDS = ARABIC_WORDS + HEBREW_WORDS + LATIN_WORDS
SPAN_STYLES = [{"size": 17}, {"color": "red"}, {"weight": "bold"}, {"direction": "rtl"}, {"underline": True}]
SPAN_STYLES += [{"nowrap": True}]
# No word has a hyphen or an ellipsis, so those in a result were added to it. Readers do not keep invisible characters.
NOT_COUNTED = {"-", "\u2026", SHY, ZWNJ}
PAGE_SIZE = (420, 320)


class Sample(NamedTuple):
    """A text with spans, the same text as a string, and options that do not set the size of its box."""

    text: list
    plain: str
    options: dict


class Division(NamedTuple):
    """The pieces that a text became, and the index from which the result says that it is cut."""

    pieces: list[str]
    cut_at: int | None = None
    is_in_order: bool = True  # False for what a reader extracts, and for display order
    resumes_at: int | None = None  # the end of the cut, if the text goes on after it


def random_sample(rng, has_tabs):
    """Return a random text with random options. `rng` is a random.Random, here and in all functions below."""
    separators = [" "] * rng.choice([8, 60]) + ["  ", "\n", "\n\n", "\u2028"] + ["\t"] * (5 if has_tabs else 0)
    text = []
    plain = ""
    for _ in range(rng.choice([3, 30, 120, 250])):
        word = rng.choice(WORDS) + rng.choice(separators)
        if rng.random() < 0.05:
            word += rng.choice(WORDS) + " "  # so that some spans have a place to break inside them
        text.append(bl.Span(word, **rng.choice(SPAN_STYLES)) if rng.random() < 0.1 else word)
        plain += word
    options = {
        "size": rng.choice([9, 11.5, 14]),
        "direction": rng.choice(["auto", "rtl", "ltr"]),
        "breaking": rng.choice(["greedy", "balanced", "optimal"]),
        "align": rng.choice(["start", "center", "justify"]),
        "fit": rng.choice(["advance", "advance", "advance", "ink"]),
        "kashida": rng.random() < 0.2,
        "line_height": rng.choice([None, None, 1.35]),
        "indent": rng.choice([0, 0, 15, -15]),
        "paragraph_spacing": rng.choice([0, 0, 7.5]),
    }
    if rng.random() < 0.4:
        options.update(hyphenate=True, language="en")
    if has_tabs:
        places = sorted(rng.sample(range(20, 110, 10), rng.randint(1, 3)))
        alignments = ["start", "start", "end", "center", "decimal"]
        # The leader is no character of any word, and it is counted, so it must not appear in any result.
        options["tabs"] = [(place, rng.choice(alignments), rng.choice(["", "_"])) for place in places]
    return Sample(text, plain, options)


def count_characters(text):
    """Count each character that must be conserved: all but white space and NOT_COUNTED."""
    return Counter(character for character in text if not character.isspace() and character not in NOT_COUNTED)


# Layouts


def pieces_of(layout):
    """Return the text of each run that has glyphs, in logical order. These are what is drawn."""
    pieces = []
    for line in layout.lines:
        runs = sorted((run for run in line.runs if run.glyphs), key=lambda run: run.start)
        pieces += [layout.text[run.start : run.end] for run in runs]
    return pieces


def division_of(*layouts):
    """Return the division of a text into the runs of some layouts, after checking that their lines tile it."""
    lines = [line for layout in layouts for line in layout.lines]
    cut_at = layouts[-1].truncated_at
    resumes_at = resumption_of(layouts[-1])
    assert "".join(line.text for line in lines) == layouts[0].text[: None if resumes_at else cut_at]
    return Division([piece for layout in layouts for piece in pieces_of(layout)], cut_at, resumes_at=resumes_at)


def resumption_of(layout):
    """Return the index at which the text goes on after an ellipsis, or None."""
    return layout.to_dict().get("resumes_at") if layout.truncated else None


def random_box(rng):
    return {"width": rng.uniform(20, 400), "height": rng.uniform(10, 250)}


def random_region(rng):
    box = {"width": rng.randint(80, 350), "height": rng.randint(60, 250), "inset": rng.choice([0, 0, 8])}
    if rng.random() < 0.5:
        return {**box, "region": "ellipse"}
    # A hole divides rows into two lines.
    mask = Image.new("L", (100, 100), "white")
    left = rng.randint(0, 60)
    top = rng.randint(0, 60)
    ImageDraw.Draw(mask).ellipse((left, top, left + 35, top + 35), fill="black")
    return {**box, "region": mask}


def random_fitting(rng):
    return {
        "overflow": rng.choice(["visible", "ellipsis", "shrink", "shrink-ellipsis"]),
        "ellipsis_at": rng.choice(["end", "word", "start", "middle"]),
        "split_words": rng.random() < 0.8,
        "min_size": 7,
        "max_lines": rng.choice([None, None, 1, 4]),
        "valign": rng.choice(["top", "middle", "bottom"]),
    }


def chain_of(sample, next_box):
    """Return the layouts of a chain of boxes. `next_box` returns the options of each."""
    layouts = [bl.layout(sample.text, overflow="flow", **next_box(), **sample.options)]
    while rest := layouts[-1].rest(**next_box()):
        assert rest.lines[0].start > layouts[-1].lines[0].start
        layouts.append(rest)
    return layouts


def lines(sample, rng):
    layout = bl.layout(sample.text, width=rng.uniform(0, 400), **sample.options)
    return division_of(layout.reflow(width=rng.uniform(0, 400)) if rng.random() < 0.5 else layout)


def unsplit_words(sample, rng):
    box = random_box(rng) | {"split_words": False}
    return division_of(*chain_of(sample, lambda: box))


def one_nowrap_span(sample, rng):
    return division_of(bl.layout(sample.text, width=rng.uniform(0, 400), nowrap=True, **sample.options))


def wrapped_strings(sample, rng):
    return Division(bl.wrap(sample.text, rng.uniform(0, 400), **sample.options))


def terminal_lines(sample, rng):
    options = {name: sample.options[name] for name in ("direction", "indent")}
    return Division(bl.wrap(sample.plain, rng.randint(1, 60), cells=True, split_words=rng.random() < 0.5, **options))


def fitted_box(sample, rng):
    return division_of(bl.layout(sample.text, **random_box(rng), **random_fitting(rng), **sample.options))


def strings_around_an_ellipsis(sample, rng):
    place = rng.choice(["word", "start", "middle"])
    options = {"overflow": "ellipsis", "ellipsis_at": place, **random_box(rng), **sample.options}
    return division_of(bl.layout(sample.text, **options))._replace(pieces=bl.wrap(sample.text, **options))


def region(sample, rng):
    return division_of(bl.layout(sample.text, **random_region(rng), **random_fitting(rng), **sample.options))


def chain_of_equal_boxes(sample, rng):
    box = random_box(rng)
    return division_of(*chain_of(sample, lambda: box))


def chain_of_changing_boxes(sample, rng):
    def next_box():
        box = random_region(rng) if rng.random() < 0.3 else {**random_box(rng), "region": None, "inset": 0}
        return {**box, "max_lines": rng.choice([None, None, 2])}

    return division_of(*chain_of(sample, next_box))


# PDFs


def read_back(pdf):
    """Return the text that MuPDF finds on each page."""
    with pymupdf.open(stream=pdf) as document:
        return Division([page.get_text() for page in document], is_in_order=False)


def paged_pdf(sample, rng):
    box = random_region(rng) if rng.random() < 0.3 else {"width": rng.uniform(120, 300)}
    if rng.random() < 0.5:
        box = {"height": rng.uniform(40, 500), **box, "overflow": rng.choice(["flow", "flow", "ellipsis"])}
    layout = bl.layout(sample.text, ellipsis_at=rng.choice(["end", "start", "middle"]), **box, **sample.options)
    pdf = layout.to_pdf(page_size=(600, rng.randint(110, 400)), margin=rng.choice([10, 30]))
    return read_back(pdf)._replace(cut_at=layout.truncated_at, resumes_at=resumption_of(layout))


def build_and_read_back(story, rng, columns=1):
    """Build the story below a gap of random height, in frames of unequal widths, and read it back."""
    frames = []
    left = 30
    for number in range(columns):
        width = rng.uniform(0.85, 1) * (PAGE_SIZE[0] - 60) / columns
        padding = rng.choice([0, 6, 15])
        frames.append(platypus.Frame(left, 20, width, PAGE_SIZE[1] - 40, leftPadding=padding, id=f"column {number}"))
        left += width
    file = io.BytesIO()
    document = platypus.BaseDocTemplate(file, pagesize=PAGE_SIZE, pageTemplates=[platypus.PageTemplate(frames=frames)])
    drawn = itertools.count()

    def stop_an_endless_story(flowable):
        assert next(drawn) < 1000

    document.afterFlowable = stop_an_endless_story
    document.build([platypus.Spacer(1, rng.uniform(0, 260)), *story])
    return read_back(file.getvalue())


def flowables_of(sample, rng):
    """Return the sample as one, two or three flowables."""
    cuts = sorted(rng.sample(range(1, len(sample.text)), rng.randint(0, 2)))
    ranges = zip([0, *cuts], [*cuts, None])
    max_lines = rng.choice([None, None, None, 2])  # with overflow="visible", it hides no line
    return [bl.flowable(sample.text[start:end], max_lines=max_lines, **sample.options) for start, end in ranges]


def indented(story, rng):
    left = rng.choice([5, 36])
    right = rng.choice([0, 20])
    return [platypus.Indenter(left, right), *story, platypus.Indenter(-left, -right)]


def table_of(cells, rng):
    style = [
        ("LEFTPADDING", (0, 0), (-1, -1), rng.choice([0, 6, 20])),
        ("RIGHTPADDING", (0, 0), (-1, -1), rng.choice([0, 6, 11])),
        # Without any vertical padding, ReportLab can split an empty row off a table for ever, with Paragraph too.
        ("TOPPADDING", (0, 0), (-1, -1), rng.choice([1, 3, 10])),
        ("BOTTOMPADDING", (0, 0), (-1, -1), rng.choice([0, 3, 10])),
        ("VALIGN", (0, 0), (-1, -1), rng.choice(["TOP", "BOTTOM"])),
    ]
    widths = [rng.uniform(0.8, 1) * 330 / len(cells[0]) for _ in cells[0]]
    return platypus.Table(cells, widths, style=style, splitInRow=1)


def frames(sample, rng):
    return build_and_read_back(flowables_of(sample, rng), rng, columns=rng.randint(1, 3))


def indenter(sample, rng):
    return build_and_read_back(indented(flowables_of(sample, rng), rng), rng, columns=rng.randint(1, 2))


def table_rows(sample, rng):
    return build_and_read_back([table_of([[flowable] for flowable in flowables_of(sample, rng)], rng)], rng)


def table_columns(sample, rng):
    return build_and_read_back([table_of([flowables_of(sample, rng)], rng)], rng)


def keep_together(sample, rng):
    story = [platypus.KeepTogether(flowables_of(sample, rng))]
    return build_and_read_back(indented(story, rng), rng, columns=rng.randint(1, 2))


def keep_in_frame(sample, rng):
    box = platypus.KeepInFrame(rng.uniform(150, 300), rng.uniform(150, 250), flowables_of(sample, rng))
    return build_and_read_back([platypus.FrameBreak(), box], rng)


def list_items(sample, rng):
    # The bullet is one of the characters that are not counted.
    items = platypus.ListFlowable(flowables_of(sample, rng), bulletType="bullet", start="-")
    return build_and_read_back(indented([items], rng), rng)


def balanced_columns(sample, rng):
    columns = platypus.BalancedColumns(flowables_of(sample, rng), nCols=rng.randint(2, 3), needed=100)
    return build_and_read_back([columns], rng)


def beside_an_image(sample, rng):
    file = io.BytesIO()
    Image.new("RGB", (4, 4), "gray").save(file, "PNG")
    image = platypus.Image(file, rng.uniform(30, 140), rng.uniform(30, 140))
    side = rng.choice(["left", "right"])
    return build_and_read_back([platypus.ImageAndFlowables(image, flowables_of(sample, rng), imageSide=side)], rng)


def parts_at_other_widths(sample, rng):
    """Act as a container that splits its parts again, and draws each at a width that it has not offered before."""
    parts = [bl.flowable(sample.text, **sample.options)]
    for _ in range(6):
        number = rng.randrange(len(parts))
        width = rng.uniform(120, 300)
        height = parts[number].wrap(width, 1000)[1] * rng.random()
        if halves := parts[number].split(width + rng.choice([0, 40]), height):
            assert len(halves) == 2
            assert halves[0].wrap(width, height)[1] <= height
            parts[number : number + 1] = halves
    return build_and_read_back(parts, rng)


WAYS_TO_DIVIDE = [
    lines,
    unsplit_words,
    one_nowrap_span,
    wrapped_strings,
    strings_around_an_ellipsis,
    terminal_lines,
    fitted_box,
    region,
    chain_of_equal_boxes,
    chain_of_changing_boxes,
    paged_pdf,
    frames,
    indenter,
    table_rows,
    table_columns,
    keep_together,
    keep_in_frame,
    list_items,
    balanced_columns,
    beside_an_image,
    parts_at_other_widths,
]


@pytest.mark.filterwarnings("ignore::bidilayout.TextWarning")  # A warning that text overflows does not excuse a loss.
@pytest.mark.parametrize("seed", range(SEEDS_FOR_EACH_WAY))
@pytest.mark.parametrize("divide", WAYS_TO_DIVIDE)
def test_each_character_appears_once_unless_the_result_says_that_it_was_cut(divide, seed):
    rng = random.Random(f"{divide.__name__} {seed}")
    sample = random_sample(rng, has_tabs=seed % 3 == 2)
    division = divide(sample, rng)
    expected = sample.plain[: division.cut_at]
    if division.resumes_at:
        expected += sample.plain[division.resumes_at :]
    result = "".join(division.pieces)
    assert count_characters(result) == count_characters(expected)
    if division.is_in_order:
        characters = count_characters(expected)
        assert [c for c in result if c in characters] == [c for c in expected if c in characters]


@pytest.mark.parametrize("options", [{"direction": "ltr"}, {"direction": "rtl"}, {"writing_mode": "vertical"}])
def test_a_paged_pdf_says_when_the_edge_of_the_page_cuts_a_line_off(options):
    layout = bl.layout("abc def", width=300, height=300, indent=500, **options)
    with pytest.warns(bl.TextWarning) as warnings:
        pdf = layout.to_pdf(page_size=(400, 400))
    assert [warning.message.code for warning in warnings] == ["line-off-page"]
    assert "a" not in "".join(read_back(pdf).pieces)
