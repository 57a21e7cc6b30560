"""Why a character stands where it does, in plain words."""

from ..bidi.reference import Change
from .ordering_trace import ExplainedCharacter

_CLASSES = {
    "L": "It runs from left to right by nature.",
    "R": "It runs from right to left by nature.",
    "AL": "It runs from right to left by nature.",
    "EN": "It is a digit. The digits of a number go from left to right in any script.",
    "AN": "It belongs to an Arabic number, whose digits go from left to right.",
    "NSM": "It is a mark, with no direction of its own.",
    "BN": "It is invisible, and has no direction of its own.",
    "B": "It ends a paragraph.",
    "S": "It is a tab, which parts a line into stretches that are ordered separately.",
    **dict.fromkeys(("ES", "CS", "ET"), "It has no direction of its own, but can be part of a number."),
    **dict.fromkeys(("WS", "ON"), "It has no direction of its own."),
}
_CONTROL = "It is an invisible control, which starts or ends a stretch with a direction of its own."
_WAYS = {"L": "left to right", "R": "right to left"}
_RULES = {
    "tailoring": "A tailoring gives it another class.",
    "office": "The tailoring of brackets gives it the direction that Microsoft Office would.",
    "X6": "A control or a span around it sets its direction.",
    "X9": "It plays no part in the ordering, and stays with its neighbour.",
    "W1": "It goes with the character that it sits on.",
    "W2": "It follows an Arabic letter, so it counts as an Arabic digit, to which signs such as % do not cling.",
    "W4": "It stands between two digits, so it is part of their number.",
    "W5": "It touches a number, so it is part of that number.",
    "W6": "Here it is not part of a number.",
    "W7": "The text before it runs from left to right, so it goes on with that.",
    "N0": "It is one of a pair of brackets. What they hold, and what comes before them, makes both run {way}.",
    "N1": "What stands on both sides of it runs {way}, so it does too. For this, a number counts as right to left.",
    "N2": "Its neighbours run in opposite directions, so it takes that of the text around them: {way}.",
    "L1": "At the end of a line or before a tab, white space takes the paragraph's direction.",
    "L4": "Since it runs from right to left, it is mirrored.",
}


def reasons_for(character: ExplainedCharacter, paragraph_level: int) -> list[tuple[str, str]]:
    """Sentences, each with the rule of UAX #9 that it tells of, or none."""
    way = _WAYS["R" if character.level & 1 else "L"]
    paragraph = _WAYS["R" if paragraph_level else "L"]
    return [
        (_CLASSES.get(character.bidi_class, _CONTROL), ""),
        *((_sentence(change), change.rule) for change in character.changes if change.rule in _RULES),
        (f"So it has level {character.level} and runs {way}, in a paragraph that runs {paragraph}.", ""),
    ]


def _sentence(change: Change) -> str:
    return _RULES[change.rule].format(way=_WAYS.get(str(change.value), ""))
