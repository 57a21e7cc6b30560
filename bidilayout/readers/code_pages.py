"""Guessing the legacy code page of Arabic, Hebrew or Western text from the frequencies of its letters.

The bytes are decoded with every code page, and each result gets a cost: the negative natural logarithm of its
probability as real text. Common letters cost little. Rare letters, and sequences that writing hardly ever has, cost
much. The cheapest code page wins, but only if its text is plausible and clearly cheaper than the others.

A general detector always names some encoding. This one must be able to say that it cannot tell, for a few bytes or
for Russian or Greek, so that no garbage is drawn.
"""

import math
import re
import unicodedata
from collections import Counter

# Python's name for each code page, and the name for messages.
CODE_PAGES = {
    "cp1256": "Windows-1256",
    "cp1255": "Windows-1255",
    "cp1252": "Windows-1252",
    "iso-8859-6": "ISO-8859-6",
    "mac-arabic": "Mac Arabic",
    "cp720": "DOS Arabic",
    "cp864": "IBM Arabic",
    "cp862": "DOS Hebrew",
}

# Letters from the most to the least frequent. Windows-1256 writes the Persian yeh as the Arabic one.
_ARABIC = "اليمونرتهبعأدفةقسكحجإىصذخشطثزضغءئظآؤ"
_PERSIAN = "ايردنهومتبسلکكشزفگعخقجحآپصطچضظغذثئژء"
_URDU = "ايکےرونہمتسلںبدجھگپعقحشفزئخچصآٹطڑضڈظغذثءؤژه"
_HEBREW = "יוהלאתרמבשנםעדכחקפןסגטצזךףץ"
_WESTERN = "éáíóäüàèñöçãêúåßøôõâæîûùïëòìœ"
_ALPHABETS = {
    "cp1256": (_ARABIC, _PERSIAN, _URDU),
    "iso-8859-6": (_ARABIC,),
    "mac-arabic": (_ARABIC, _PERSIAN, _URDU),
    "cp720": (_ARABIC,),
    "cp864": (_ARABIC,),
    "cp1255": (_HEBREW,),
    "cp862": (_HEBREW,),
    "cp1252": (_WESTERN,),
}
_NO_BREAK_SPACE = "\xa0"
_COMMON_SIGNS = (
    "«»“”„‘’–—…•·°£€₪©®™§¿¡ºª½×"
    "\xa0\xad"  # the no-break space and the soft hyphen
    "\u060c\u061b\u061f\u0640"  # the Arabic comma, semicolon, question mark and tatweel
    "\u05be\u05f3\u05f4"  # the Hebrew maqaf, geresh and gershayim
    "\u200c\u200e\u200f"  # ZWNJ, LRM and RLM
)
# Matches a Hebrew or Arabic vowel mark after a letter or another mark. Does not match one after a space.
_VOWEL_MARK = re.compile("(?<=[\u05b0-\u05ea\u0621-\u0652])[\u05b0-\u05bd\u05c1\u05c2\u064b-\u0652]")
# What writing hardly ever has. Matches in "äöü", and in final mem + alef. Does not match in "für", or alef + final mem.
_UNLIKELY_SEQUENCE = re.compile(
    r"""
      [\u05da\u05dd\u05df\u05e3\u05e5] (?=[\u05d0-\u05ea])  # a Hebrew final letter inside a word
    | \u0629 (?=[\u0621-\u064a])                            # teh marbuta inside a word
    | (?<=[\u05d0-\u05ea]{2}) [\u05db\u05de\u05e0\u05e6] (?![\u05d0-\u05f4"'])  # a word that lacks its final letter
    | [A-Za-z] (?=[\u05d0-\u05ea\u0621-\u06d2])             # a change of script inside a word
    | [\u05d0-\u05ea\u0621-\u063a\u0641-\u06d2] (?=[A-Za-z])
    | [À-ÿ] (?=[À-ÿ]{2})                                    # three accented letters in a row
    """,
    re.VERBOSE,
)
# Windows-1256 and ISO-8859-6 share half of their letters. The next two patterns tell them apart in a short text.
# Matches dammatan or kasratan before a letter. Does not match them at the end of a word, where they belong.
_TANWIN_INSIDE_WORD = re.compile("[\u064c\u064d](?=[\u0621-\u064a])")
# Matches alef + lam at the start of a word. Does not match them inside a word.
_ARABIC_ARTICLE = re.compile("\\b\u0627\u0644")
# Punctuation of Mac Arabic inside a word. DOS Cyrillic has letters at these bytes.
# Matches in b"\xe1\xa1\xe2". Does not match in b"\xe1\xa1 ".
_MAC_SIGN_INSIDE_WORD = re.compile(rb"(?<=[\xa1-\xff])[\xa1-\xaf](?=[\xa1-\xff])")

_FREQUENCY_DECAY = 0.89  # Each letter of an alphabet is this much as frequent as the one before it.
_VOWEL_COST = 2.5
_SIGN_COST = 4.0
_UNLIKELY_COST = 9.0  # of an unlikely sequence, and of a character that is neither a letter nor a common sign
_ARTICLE_BONUS = 2.0
_MAC_ASCII_COST = 1.5  # Mac Arabic has the space and punctuation a second time, for right-to-left text.
_VISUAL_ORDER_COST = 4.0
_RARE_CODE_PAGES = ("mac-arabic", "cp720", "cp864", "cp862")
_RARE_CODE_PAGE_COST = 7.0  # With this, a common code page wins a tie.

# What a guess needs in order to be trusted. A mean cost is for each byte that is not ASCII.
_MAX_MEAN_COST = 3.7
_MAX_MEAN_WESTERN_COST = _SIGN_COST + 1.5
_MIN_LEAD = 7.0
_MIN_NON_ASCII_BYTES = 10
_MIN_WESTERN_BYTES = 16


def guess_code_page(data: bytes) -> tuple[str | None, list[str]]:
    """Return the code page, or None if it is unclear; and all code pages that can decode the data, likeliest first."""
    texts = {}
    for code_page in CODE_PAGES:
        try:
            texts[code_page] = data.decode(code_page)
        except UnicodeDecodeError:
            continue
    if not texts:
        return None, []
    costs = {code_page: _cost_of_decoding(code_page, text, data) for code_page, text in texts.items()}
    # The Windows code pages share their punctuation. If the text has nothing else, the Western one wins the tie.
    ranked = sorted(costs, key=lambda code_page: (costs[code_page], code_page != "cp1252"))
    best = ranked[0]
    if not (_is_plausible(best, costs[best], data) and _has_clear_lead(best, costs, texts)):
        return None, ranked
    if best == "iso-8859-6" and _is_mac_arabic_instead(data, texts):
        return "mac-arabic", ranked
    return best, ranked


def _is_plausible(code_page: str, cost: float, data: bytes) -> bool:
    """Return whether there is enough data to judge, and its cost is as low as that of real text."""
    non_ascii_count = sum(byte > 127 for byte in data)
    if code_page == "cp1252":
        return len(data) >= _MIN_WESTERN_BYTES and cost <= _MAX_MEAN_WESTERN_COST * non_ascii_count
    return non_ascii_count >= _MIN_NON_ASCII_BYTES and cost <= _MAX_MEAN_COST * non_ascii_count


def _has_clear_lead(best: str, costs: dict[str, float], texts: dict[str, str]) -> bool:
    """Return whether `best` is clearly cheaper than all rivals. A rare code page cannot rival a common one."""
    rivals = [code_page for code_page in costs if texts[code_page] != texts[best]]
    if best not in _RARE_CODE_PAGES:
        rivals = [code_page for code_page in rivals if code_page not in _RARE_CODE_PAGES]
    return all(costs[rival] - costs[best] >= _MIN_LEAD for rival in rivals)


def _is_mac_arabic_instead(data: bytes, texts: dict[str, str]) -> bool:
    """Return whether data that reads well as ISO-8859-6 is Mac Arabic.

    Both have the same letters, but the Mac has its space where ISO-8859-6 has the no-break space.
    """
    has_only_no_break_spaces = b" " not in data and b"\xa0" in data
    return has_only_no_break_spaces and texts["iso-8859-6"].replace(_NO_BREAK_SPACE, " ") == texts["mac-arabic"]


def _cost_of_decoding(code_page: str, text: str, data: bytes) -> float:
    """Return the cost of `text`, which is what this code page makes of `data`."""
    ascii_from_high_bytes = len(text.encode("ascii", "ignore")) - len(data.decode("ascii", "ignore"))
    cost = max(ascii_from_high_bytes, 0) * _MAC_ASCII_COST
    if code_page in _RARE_CODE_PAGES:
        cost += _RARE_CODE_PAGE_COST
    if code_page == "mac-arabic":
        cost += len(_MAC_SIGN_INSIDE_WORD.findall(data)) * _UNLIKELY_COST
    if code_page == "cp864":  # It holds presentation forms, often in visual order.
        return cost + min(_cost_of_presentation_forms(text), _cost_of_presentation_forms(text[::-1]))
    cost_of_text = _cost_of_text(code_page, text)
    if _ALPHABETS[code_page] == (_HEBREW,):  # Hebrew is often stored in visual order, where final letters come first.
        cost_of_text = min(cost_of_text, _cost_of_text(code_page, text[::-1]) + _VISUAL_ORDER_COST)
    return cost + cost_of_text


def _cost_of_presentation_forms(text: str) -> float:
    """Return the cost of a text from IBM Arabic.

    ISO-8859-6 has most of its letters where IBM Arabic has their initial forms. No real word ends in one of those.
    """
    last_letters = [word[-1] for word in text.split()]
    unfinished_words = sum(unicodedata.decomposition(letter).startswith(("<init", "<med")) for letter in last_letters)
    plain_text = "".join(map(_without_presentation_form, text))
    return _cost_of_text("cp864", plain_text) + unfinished_words * _UNLIKELY_COST


def _without_presentation_form(character: str) -> str:
    if character == _NO_BREAK_SPACE:
        return character
    # The isolated form of a mark decomposes into a space and the mark.
    return unicodedata.normalize("NFKC", character).lstrip() or character


def _cost_of_text(code_page: str, text: str) -> float:
    """Return the cost of a text in the language that fits it best, among the languages of this code page."""
    unvowelled, vowel_count = _VOWEL_MARK.subn("", text)
    unlikely_count = len(_UNLIKELY_SEQUENCE.findall(unvowelled)) + len(_TANWIN_INSIDE_WORD.findall(text))
    article_count = len(_ARABIC_ARTICLE.findall(unvowelled))
    cost_of_sequences = unlikely_count * _UNLIKELY_COST + vowel_count * _VOWEL_COST - article_count * _ARTICLE_BONUS
    counts = Counter(character for character in unvowelled.lower() if not character.isascii())
    return min(_cost_of_characters(counts, alphabet) for alphabet in _ALPHABETS[code_page]) + cost_of_sequences


def _cost_of_characters(counts: Counter[str], alphabet: str) -> float:
    costs = dict.fromkeys(_COMMON_SIGNS, _SIGN_COST)
    for rank, letter in enumerate(alphabet):
        costs[letter] = -math.log((1 - _FREQUENCY_DECAY) * _FREQUENCY_DECAY**rank)
    return sum(costs.get(character, _UNLIKELY_COST) * count for character, count in counts.items())
