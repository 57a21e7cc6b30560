"""Telling the legacy code pages of Arabic, Hebrew and Western text apart, by their letters' frequencies.

A general detector always names something. This one must be able to say that it cannot tell, for a few
bytes or for Russian or Greek, so that no garbage is drawn.
"""

import math
import re
import unicodedata
from collections import Counter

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
_SIGNS = "«»“”„‘’–—…•·°£€₪©®™§¿¡ºª½×\xa0\xad،؛؟ـ־׳״\u200c\u200e\u200f"
_VOWELS = re.compile("(?<=[\u05b0-\u05ea\u0621-\u0652])[\u05b0-\u05bd\u05c1\u05c2\u064b-\u0652]")
# What writing hardly ever does: a final letter inside a word or none at its end, a change of script
# inside a word, or a row of accented letters.
_ODDITIES = re.compile(
    "[\u05da\u05dd\u05df\u05e3\u05e5](?=[\u05d0-\u05ea])|\u0629(?=[\u0621-\u064a])"
    "|(?<=[\u05d0-\u05ea]{2})[\u05db\u05de\u05e0\u05e6](?![\u05d0-\u05f4\"'])"
    "|[A-Za-z](?=[\u05d0-\u05ea\u0621-\u06d2])|[\u05d0-\u05ea\u0621-\u063a\u0641-\u06d2](?=[A-Za-z])"
    "|[À-ÿ](?=[À-ÿ]{2})"
)
# The two Arabic code pages share half of their letters. These signs tell them apart in a short text.
_INNER_TANWIN = re.compile("[\u064c\u064d](?=[\u0621-\u064a])")
_ARTICLE = re.compile("\\b\u0627\u0644")

_DECAY = 0.89  # each letter is this much rarer than the one before it
_VOWEL_COST, _SIGN_COST, _ODD_COST, _ARTICLE_BONUS = 2.5, 4.0, 9.0, 2.0  # negative natural logarithms of probabilities
_HIGHEST_MEAN_COST = 3.7
_RARITY = dict.fromkeys(("mac-arabic", "cp720", "cp864", "cp862"), 7.0)  # a common code page wins a tie
_MAC_ASCII_COST = 1.5  # Mac Arabic has the space and punctuation a second time, for right-to-left text
# Punctuation inside a word. DOS Cyrillic has its letters at these bytes.
_MAC_INNER_SIGN = re.compile(rb"(?<=[\xa1-\xff])[\xa1-\xaf](?=[\xa1-\xff])")
_VISUAL_COST = 4.0
_CLEAR_LEAD = 7.0
_FEWEST_LETTERS = 10
_FEWEST_WESTERN_BYTES = 16


def guess_code_page(data: bytes) -> tuple[str | None, list[str]]:
    """The code page, if one is plausible and clearly ahead; and all that could decode the bytes."""
    texts = {}
    for name in CODE_PAGES:
        try:
            texts[name] = data.decode(name)
        except UnicodeDecodeError:
            continue
    costs = {name: _cost(name, text, data) for name, text in texts.items()}
    ranked = sorted(costs, key=lambda name: (costs[name], name != "cp1252"))  # all share its punctuation
    if not ranked:
        return None, []
    best, count = ranked[0], sum(byte > 127 for byte in data)
    is_enough = len(data) >= _FEWEST_WESTERN_BYTES if best == "cp1252" else count >= _FEWEST_LETTERS
    others = [name for name in ranked if texts[name] != texts[best]]
    rivals = [costs[name] for name in others if best in _RARITY or name not in _RARITY]
    is_clear = not rivals or min(rivals) - costs[best] >= _CLEAR_LEAD
    is_plausible = costs[best] <= (_SIGN_COST + 1.5 if best == "cp1252" else _HIGHEST_MEAN_COST) * count
    if best == "iso-8859-6" and b" " not in data and b"\xa0" in data:
        # The Mac has the same letters, and its space where this has the no-break space.
        best = "mac-arabic" if texts[best].replace("\xa0", " ") == texts["mac-arabic"] else best
    return best if is_enough and is_clear and is_plausible else None, ranked


def _cost(name: str, text: str, data: bytes) -> float:
    doubled = len(text.encode("ascii", "ignore")) - len(data.decode("ascii", "ignore"))
    cost = max(doubled, 0) * _MAC_ASCII_COST + _RARITY.get(name, 0)
    if name == "mac-arabic":
        cost += len(_MAC_INNER_SIGN.findall(data)) * _ODD_COST
    if name == "cp864":  # it holds presentation forms, often in display order
        return cost + min(_cost_of_forms(text), _cost_of_forms(text[::-1]))
    if _ALPHABETS[name] == (_HEBREW,):  # often stored in visual order, where final letters start the words
        return cost + min(_cost_of_letters(name, text), _cost_of_letters(name, text[::-1]) + _VISUAL_COST)
    return cost + _cost_of_letters(name, text)


def _cost_of_forms(text: str) -> float:
    """ISO-8859-6 has most letters where this has their initial forms, in which no word ends."""
    unfinished = sum(unicodedata.decomposition(word[-1]).startswith(("<init", "<med")) for word in text.split())
    letters = "".join(c if c == "\xa0" else unicodedata.normalize("NFKC", c).lstrip() or c for c in text)
    return _cost_of_letters("cp864", letters) + unfinished * _ODD_COST


def _cost_of_letters(name: str, text: str) -> float:
    bare, vowels = _VOWELS.subn("", text)
    counts = Counter(character for character in bare.lower() if not character.isascii())
    oddities = (len(_ODDITIES.findall(bare)) + len(_INNER_TANWIN.findall(text))) * _ODD_COST
    context = oddities + vowels * _VOWEL_COST - len(_ARTICLE.findall(bare)) * _ARTICLE_BONUS

    def under(alphabet: str) -> float:
        costs = dict.fromkeys(_SIGNS, _SIGN_COST)
        costs |= {letter: -math.log((1 - _DECAY) * _DECAY**rank) for rank, letter in enumerate(alphabet)}
        return sum(costs.get(character, _ODD_COST) * count for character, count in counts.items())

    return min(map(under, _ALPHABETS[name])) + context
