"""Test `to_logical` on text that was extracted from PDFs, and `get_display` on text with a terminal's colours."""

import io

import pdfplumber
import pypdf
import pytest
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

import bidilayout as bl

from ..helpers import hebrew

DOOR_OF_THE_HOUSE = "باب البيت"
RED = "\x1b[31m"
GREEN = "\x1b[38;5;2m"
BOLD = "\x1b[1m"
END_OF_BOLD = "\x1b[22m"
END_OF_COLOR = "\x1b[39m"
RESET = "\x1b[0m"


@pytest.mark.parametrize("detect", [False, True])
def test_forms_that_are_in_logical_order_are_not_reversed(detect):
    forms = "\ufe91\ufe8e\ufe8f \ufe8d\ufedf\ufe92\ufef4\ufe96"
    assert bl.to_logical(f"{forms}\n{forms[::-1]}", detect=detect) == f"{DOOR_OF_THE_HOUSE}\n{DOOR_OF_THE_HOUSE}"


@pytest.mark.parametrize(
    ("extracted", "typed"),
    [
        ("\u0646\u0644\u0622\u0627", "الآن"),
        ("\u0645\u0644\u0623\u0627 \u0644\u0627\u0648", "ولا الأم"),
        ("\u0627\u0644\u0644\u0647 \u062f\u0628\u0639", "عبد الله"),
        # The name Salim. The word "salam" with a ligature would give the same letters, so the two cannot be told apart.
        ("\u0645\u0644\u0627\u0633", "سالم"),
        ("\ufef2\ufedf \xbb\ufee2\ufecc\ufee7\xab \ufedd\ufe8e\ufed7", "قال «نعم» لي"),
    ],
)
def test_unreversed_ligatures_and_unmirrored_guillemets_are_fixed(extracted, typed):
    assert bl.to_logical(extracted) == typed


@pytest.mark.parametrize("language", ["arb", "pes_1", "urd", "heb"])
@pytest.mark.filterwarnings("ignore::bidilayout.TextWarning")  # Some letters have no presentation forms.
def test_detection_is_accurate_on_text_that_it_was_not_trained_on(corpus, language):
    words = [word for word in corpus(f"udhr_{language}").split() if word.isalpha() and not word.isascii()]
    lines = [" ".join(words[first : first + 5]) for first in range(0, len(words) - 4, 5)]
    assert sum(bl.to_logical(line, detect=True) == line for line in lines) >= 0.99 * len(lines)
    for shaped in (False, True):
        are_restored = [bl.to_logical(bl.get_display(line, shaped=shaped), detect=True) == line for line in lines]
        assert sum(are_restored) >= 0.95 * len(lines)


def test_only_the_reversed_lines_change():
    hebrew_line = "\u200fהילד הלך (12) לבית הספר"
    arabic_line = "ذهب الولد (12) إلى المدرسة"
    partly_reversed = f"{hebrew_line}\r\n{bl.get_display(arabic_line)}\nab!"
    assert bl.to_logical(partly_reversed, detect=True) == f"{hebrew_line}\r\n{arabic_line}\nab!"


def test_text_that_two_extractors_read_from_a_reportlab_pdf_is_restored(dejavu):
    line = "ذهب الولد الآن إلى المدرسة"
    pdfmetrics.registerFont(TTFont("DejaVu", dejavu))
    file = io.BytesIO()
    canvas = Canvas(file)
    canvas.setFont("DejaVu", 12)
    canvas.drawString(50, 50, bl.get_display(line, shaped=True))
    canvas.save()
    for reader in (pdfplumber.open, pypdf.PdfReader):
        assert bl.to_logical(reader(file).pages[0].extract_text().strip(), detect=True) == line


def test_our_pdf_in_two_fonts_is_one_line_to_pdfplumber():
    line = "المبلغ 150 ريال"
    extracted = pdfplumber.open(io.BytesIO(bl.layout(line, size=12).to_pdf())).pages[0].extract_text()
    assert bl.to_logical(extracted) == line


@pytest.mark.parametrize(
    ("written", "displayed"),
    [
        ("<AB>", "<BA>"),
        ("a <b>\x1b[K c", "a <b>\x1b[K c"),
        ("AB <GD> H", "H <DG> BA"),
        ("<A{B>G", "G{B><A>"),
        ("<AB\nGD> H", "<BA\n>H <DG>"),
    ],
)
def test_colour_codes_stay_whole_and_colour_the_same_letters(written, displayed):
    def expand(notation):
        """Replace capitals by Hebrew letters, except the K of an escape sequence, and brackets by colour codes."""
        text = hebrew(notation).replace(hebrew("[K"), "[K")
        return text.translate(str.maketrans({"<": RED, "{": GREEN, ">": RESET}))

    assert bl.get_display(expand(written)) == expand(displayed)


def test_terminal_styles_combine_and_end_separately():
    displayed = bl.get_display(BOLD + hebrew("A") + RED + hebrew("B") + END_OF_BOLD + hebrew("G") + END_OF_COLOR)
    assert displayed == f"{RED}{hebrew('G')}{RESET}{BOLD}{RED}{hebrew('B')}{RESET}{BOLD}{hebrew('A')}{RESET}"


def test_a_name_among_correct_lines_is_not_reversed_into_another_name():
    text = "من امروز به مدرسه رفتم و کتاب خواندم\nاین گواهی برای شما صادر شده است\nنیما\nلیلا"
    assert bl.to_logical(text, detect=True) == text
    name = "ريم"
    assert bl.to_logical(name, detect=True) == name


def test_an_abbreviation_is_reversed_when_the_lines_around_it_are():
    text = 'אנחנו מודים לכם על ההזמנה שלכם\nהחשבונית נשלחה אליכם בדואר\nסה"כ: 450'
    assert bl.to_logical(bl.get_display(text), detect=True) == text
