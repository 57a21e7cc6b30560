"""Text as it comes out of PDFs, and text on its way to a terminal."""

import io

import pdfplumber
import pypdf
import pytest
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

import bidilayout as bl

from ..helpers import hebrew

DOOR = "باب البيت"
RED, GREEN, BOLD, RESET = "\x1b[31m", "\x1b[38;5;2m", "\x1b[1m", "\x1b[0m"


@pytest.mark.parametrize("detect", [False, True])
def test_forms_that_are_in_logical_order_are_not_reversed(detect):
    forms = "\ufe91\ufe8e\ufe8f \ufe8d\ufedf\ufe92\ufef4\ufe96"
    assert bl.to_logical(f"{forms}\n{forms[::-1]}", detect=detect) == f"{DOOR}\n{DOOR}"


@pytest.mark.parametrize(
    ("extracted", "typed"),
    [
        ("\u0646\u0644\u0622\u0627", "الآن"),
        ("\u0645\u0644\u0623\u0627 \u0644\u0627\u0648", "ولا الأم"),
        ("\u0627\u0644\u0644\u0647 \u062f\u0628\u0639", "عبد الله"),
        ("\u0645\u0644\u0627\u0633", "سالم"),  # or سلام, which cannot be told
        ("\ufef2\ufedf \xbb\ufee2\ufecc\ufee7\xab \ufedd\ufe8e\ufed7", "قال «نعم» لي"),
    ],
)
def test_ligatures_and_guillemets_that_were_not_turned(extracted, typed):
    assert bl.to_logical(extracted) == typed


@pytest.mark.parametrize("language", ["arb", "pes_1", "urd", "heb"])
@pytest.mark.filterwarnings("ignore::bidilayout.TextWarning")  # of letters that have no forms
def test_detection_on_text_that_it_was_not_built_from(corpus, language):
    words = [word for word in corpus(f"udhr_{language}").split() if word.isalpha() and not word.isascii()]
    lines = [" ".join(words[first : first + 5]) for first in range(0, len(words) - 4, 5)]
    assert sum(bl.to_logical(line, detect=True) == line for line in lines) >= 0.99 * len(lines)
    for shaped in (False, True):
        mended = [bl.to_logical(bl.get_display(line, shaped=shaped), detect=True) == line for line in lines]
        assert sum(mended) >= 0.95 * len(lines)


def test_only_the_reversed_lines_change():
    sound, turned = "\u200fהילד הלך (12) לבית הספר", "ذهب الولد (12) إلى المدرسة"
    assert bl.to_logical(f"{sound}\r\n{bl.get_display(turned)}\nab!", detect=True) == f"{sound}\r\n{turned}\nab!"


def test_a_pdf_of_reportlab_through_two_extractors(dejavu):
    line = "ذهب الولد الآن إلى المدرسة"
    pdfmetrics.registerFont(TTFont("DejaVu", dejavu))
    (canvas := Canvas(file := io.BytesIO())).setFont("DejaVu", 12)
    canvas.drawString(50, 50, bl.get_display(line, shaped=True))
    canvas.save()
    for reader in (pdfplumber.open, pypdf.PdfReader):
        assert bl.to_logical(reader(file).pages[0].extract_text().strip(), detect=True) == line


def test_our_pdf_in_two_fonts_is_one_line_to_pdfplumber():
    line = "المبلغ 150 ريال"
    extracted = pdfplumber.open(io.BytesIO(bl.layout(line, size=12).to_pdf())).pages[0].extract_text()
    assert bl.to_logical(extracted) == line


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("<AB>", "<BA>"),
        ("a <b>\x1b[K c", "a <b>\x1b[K c"),
        ("AB <GD> H", "H <DG> BA"),
        ("<A{B>G", "G{B><A>"),
        ("<AB\nGD> H", "<BA\n>H <DG>"),
    ],
)
def test_colour_codes_stay_whole_and_colour_the_same_letters(written, shown):
    codes = str.maketrans({"<": RED, "{": GREEN, ">": RESET})
    written, shown = (hebrew(own).replace("[\u05da", "[K").translate(codes) for own in (written, shown))
    assert bl.get_display(written) == shown


def test_styles_add_up_and_end_one_by_one():
    shown = bl.get_display(BOLD + hebrew("A") + RED + hebrew("B") + "\x1b[22m" + hebrew("G") + "\x1b[39m")
    assert shown == f"{RED}{hebrew('G')}{RESET}{BOLD}{RED}{hebrew('B')}{RESET}{BOLD}{hebrew('A')}{RESET}"


def test_a_name_among_sound_lines_is_not_turned_into_another():
    text = "من امروز به مدرسه رفتم و کتاب خواندم\nاین گواهی برای شما صادر شده است\nنیما\nلیلا"
    assert bl.to_logical(text, detect=True) == text
    assert bl.to_logical("ريم", detect=True) == "ريم"


def test_an_abbreviation_follows_the_reversed_lines_around_it():
    text = 'אנחנו מודים לכם על ההזמנה שלכם\nהחשבונית נשלחה אליכם בדואר\nסה"כ: 450'
    assert bl.to_logical(bl.get_display(text), detect=True) == text
