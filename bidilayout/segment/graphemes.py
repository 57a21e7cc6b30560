"""Split text into extended grapheme clusters (UAX #29): what a reader sees as one character.

A letter with its marks is one grapheme, and so is an emoji sequence. rules.py explains the notation of the rules.
"""

import re
from functools import cache

from ..support import validate
from ..ucd import GRAPHEME_BREAK
from .rules import BoundaryRules, mark_second_indicators

# This marker replaces the class of a character that a long context joins to the character before it.
_JOINED = "j"
_RULES = (
    "GB3: CR × LF",
    "GB4: Control|CR|LF ÷",
    "GB5: ÷ Control|CR|LF",
    "GB6: L × L|V|LV|LVT",
    "GB7: LV|V × V|T",
    "GB8: LVT|T × T",
    "GB9, GB9a: × Extend|ZWJ|SpacingMark",
    "GB9b: Prepend ×",
    "GB9c, GB11, GB12, GB13: × Joined",
)


class _GraphemeSegmenter:
    """The compiled rules. All patterns run on the classes of a text."""

    def __init__(self) -> None:
        codes_with = GRAPHEME_BREAK.codes_with
        self.rules = BoundaryRules(GRAPHEME_BREAK, markers={_JOINED: "Joined"}, rules=_RULES)

        # Every grapheme of several characters has a character of one of these classes.
        clustering = codes_with("CR Extend ZWJ SpacingMark Prepend L V T Regional_Indicator InCB_Linker")
        self.clustering_class = re.compile(f"[{clustering}]")

        # GB9c: in Indic scripts, a linker (a virama) joins the next consonant to the grapheme.
        linker = codes_with("InCB_Linker")
        extender = codes_with("InCB_Extend")
        consonant = codes_with("InCB_Consonant")
        self.conjunct = re.compile(f"(?P<link>[{linker}][{linker}{extender}]*)(?P<consonant>[{consonant}]?)")

        # GB11: a zero width joiner joins two pictographs.
        pictograph = codes_with("Extended_Pictographic")
        joiner = f"[{codes_with('Extend')}]*[{codes_with('ZWJ')}]"
        self.emoji_sequence = re.compile(f"[{pictograph}](?:{joiner}[{pictograph}])+")
        self.pictographs_to_joined = str.maketrans(dict.fromkeys(pictograph, _JOINED))

    def boundaries(self, classes: str) -> list[int]:
        """Return the end of each grapheme."""
        classes = self.conjunct.sub(self._mark_consonant, classes)
        classes = self.emoji_sequence.sub(self._mark_later_pictographs, classes)
        classes = mark_second_indicators(GRAPHEME_BREAK, "Regional_Indicator", classes, _JOINED)
        return self.rules.boundaries(classes)

    def _mark_consonant(self, conjunct: re.Match[str]) -> str:
        return conjunct["link"] + _JOINED if conjunct["consonant"] else conjunct["link"]

    def _mark_later_pictographs(self, sequence: re.Match[str]) -> str:
        classes = sequence[0]
        return classes[0] + classes[1:].translate(self.pictographs_to_joined)


_segmenter = cache(_GraphemeSegmenter)  # The rules are compiled on first use.


def has_clusters(text: str) -> bool:
    """Return whether the text may have a grapheme of several characters. False is certain, but True is not."""
    return _segmenter().clustering_class.search(GRAPHEME_BREAK.classify(text)) is not None


def graphemes(text: str) -> list[int]:
    """Split a text into grapheme clusters (UAX #29), such as a letter together with its diacritics.

    Args:
        text: Any string.

    Returns:
        The index at which each cluster ends.

    Raises:
        InvalidTypeError: `text` is not a string.

    Example:
        >>> import bidilayout as bl
        >>> bl.graphemes("cafe" + chr(0x301))
        [1, 2, 3, 5]
    """
    classes = GRAPHEME_BREAK.classify(validate.text("text", text))
    segmenter = _segmenter()
    if segmenter.clustering_class.search(classes):
        return segmenter.boundaries(classes)
    return list(range(1, len(text) + 1))
