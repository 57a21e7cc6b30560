"""Extended grapheme clusters (UAX #29)."""

import re
from functools import cache

from ..support import validate
from ..ucd import GRAPHEME_BREAK
from .rules import Rules, mark_flags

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


class _Segmenter:
    def __init__(self) -> None:
        having = GRAPHEME_BREAK.having
        self.rules = Rules(GRAPHEME_BREAK, {_JOINED: "Joined"}, _RULES)
        self.clustering = re.compile(
            f"[{having('CR Extend ZWJ SpacingMark Prepend L V T Regional_Indicator InCB_Linker')}]"
        )
        linker, picture = having("InCB_Linker"), having("Extended_Pictographic")
        self.conjunct = re.compile(f"([{linker}][{linker}{having('InCB_Extend')}]*)([{having('InCB_Consonant')}]?)")
        self.emoji = re.compile(f"[{picture}](?:[{having('Extend')}]*[{having('ZWJ')}][{picture}])+")
        self.as_joined = str.maketrans(dict.fromkeys(picture, _JOINED))

    def ends(self, classes: str) -> list[int]:
        classes = self.conjunct.sub(lambda match: match[1] + _JOINED * len(match[2]), classes)  # GB9c
        classes = self.emoji.sub(lambda match: match[0][0] + match[0][1:].translate(self.as_joined), classes)
        return self.rules.boundaries(mark_flags(GRAPHEME_BREAK, "Regional_Indicator", classes, _JOINED))


_segmenter = cache(_Segmenter)


def has_clusters(text: str) -> bool:
    """False if every character is certain to be a grapheme of its own."""
    return _segmenter().clustering.search(GRAPHEME_BREAK.classify(text)) is not None


def graphemes(text: str) -> list[int]:
    """The offsets where a grapheme cluster ends."""
    classes, segmenter = GRAPHEME_BREAK.classify(validate.text("text", text)), _segmenter()
    return segmenter.ends(classes) if segmenter.clustering.search(classes) else list(range(1, len(text) + 1))
