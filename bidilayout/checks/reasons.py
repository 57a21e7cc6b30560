"""Explain in plain sentences why a character stands where it does. The studio shows them for a selected character.

In each sentence, "it" is that character. The facts come from ordering_trace.py.
"""

from typing import NamedTuple

from .ordering_trace import ExplainedCharacter

_SENTENCE_BY_CLASS = {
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
_SENTENCE_FOR_CONTROLS = "It is an invisible control, which starts or ends a stretch with a direction of its own."
_DIRECTION_NAMES = {"L": "left to right", "R": "right to left"}
# The keys are the rules of UAX #9, and two steps of our tailorings. Rules that are not listed get no sentence.
_SENTENCE_BY_RULE = {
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
    "N0": "It is one of a pair of brackets. What they hold, and what comes before them, makes both run {direction}.",
    "N1": (
        "What stands on both sides of it runs {direction}, so it does too. For this, a number counts as right to left."
    ),
    "N2": "Its neighbours run in opposite directions, so it takes that of the text around them: {direction}.",
    "L1": "At the end of a line or before a tab, white space takes the paragraph's direction.",
    "L4": "Since it runs from right to left, it is mirrored.",
}


class Reason(NamedTuple):
    """One sentence of an explanation."""

    sentence: str
    rule: str = ""  # the rule that the sentence is about, if any


def reasons_for(character: ExplainedCharacter, paragraph_level: int) -> list[Reason]:
    """Return a sentence about the character's bidi class, one for each rule that changed it, and a conclusion."""
    reasons = [Reason(_SENTENCE_BY_CLASS.get(character.bidi_class, _SENTENCE_FOR_CONTROLS))]
    for change in character.changes:
        if change.rule in _SENTENCE_BY_RULE:
            new_direction = _DIRECTION_NAMES.get(str(change.value), "")
            reasons.append(Reason(_SENTENCE_BY_RULE[change.rule].format(direction=new_direction), change.rule))
    direction = _DIRECTION_NAMES["R" if character.level % 2 == 1 else "L"]
    paragraph_direction = _DIRECTION_NAMES["R" if paragraph_level else "L"]
    conclusion = (
        f"So it has level {character.level} and runs {direction}, in a paragraph that runs {paragraph_direction}."
    )
    return [*reasons, Reason(conclusion)]
