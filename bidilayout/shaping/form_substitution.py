"""Replace the presentation forms that a font lacks with its ordinary letters.

A presentation form, such as the initial form of beh, has a fixed shape. An ordinary letter takes its shape from its
neighbours. So each replacement is surrounded by joiners (U+200D) and non-joiners (U+200C), which force the shape that
the form had.
"""

from itertools import chain

from ..typefaces.face import Face
from ..typefaces.presentation_forms import FormSpelling, spelling_of
from ..ucd import is_mark

_JOINER = "\u200d"
_NON_JOINER = "\u200c"
_NO_INDEX = -1  # the index of a character that this module has added

_IndexedText = list[tuple[str, int]]  # characters, each with its index in the caller's text


def replace_missing_forms(
    text: str, indices: list[int], face: Face, *, is_visual_order: bool
) -> tuple[str, list[int]] | None:
    """Return the text with ordinary letters, and the index in the caller's text of each of its characters.

    Return None if the face has all the forms in the text. `indices` gives the index of each character of `text`.
    `is_visual_order` says that the text is shaped against its script's direction. HarfBuzz then reverses it before
    it joins the letters, so the joiners must be placed for the reversed text.
    """
    groups = _group_with_marks(list(zip(text, indices)))
    if is_visual_order:
        groups.reverse()
    bases = [group[0][0] for group in groups]
    spellings = [None if face.has(base) else spelling_of(base) for base in bases]
    if not any(spellings):
        return None

    result: _IndexedText = []
    for group, previous, spelling, following in zip(groups, [None, *spellings], spellings, [*spellings[1:], None]):
        if spelling is None:
            result += group
        else:
            result += _spell_out(group, previous, spelling, following)
    if is_visual_order:
        result = list(chain.from_iterable(reversed(_group_with_marks(result))))
    return "".join([character for character, _ in result]), _fill_in_indices(result, last_index=indices[-1])


def _spell_out(
    group: _IndexedText, previous: FormSpelling | None, spelling: FormSpelling, following: FormSpelling | None
) -> _IndexedText:
    """Return the letters, marks and joiners that replace one form with its marks.

    `previous` and `following` are the spellings of its neighbours, or None for a neighbour that is not replaced.
    """
    # Where two forms join as ordinary letters would, nothing is put between them, so the font's rules for words apply.
    prefix = suffix = ""
    if not _join_each_other(previous, spelling):
        prefix = _NON_JOINER + _JOINER if spelling.joins_before else _NON_JOINER
    if not _join_each_other(spelling, following):
        suffix = _JOINER + _NON_JOINER if spelling.joins_after else _NON_JOINER

    (_, form_index), *marks = group
    return [
        *((character, _NO_INDEX) for character in prefix),
        *((letter, form_index) for letter in spelling.letters),
        *marks,
        *((character, _NO_INDEX) for character in suffix),
    ]


def _join_each_other(first: FormSpelling | None, second: FormSpelling | None) -> bool:
    return first is not None and second is not None and first.joins_after and second.joins_before


def _group_with_marks(characters: _IndexedText) -> list[_IndexedText]:
    """Group each base with the marks and joiners after it. HarfBuzz keeps such a group in order when it reverses."""
    groups: list[_IndexedText] = []
    for character, index in characters:
        if groups and (character == _JOINER or is_mark(character)):
            groups[-1].append((character, index))
        else:
            groups.append([(character, index)])
    return groups


def _fill_in_indices(characters: _IndexedText, last_index: int) -> list[int]:
    """Return the index of each character. An added character gets the index of the next original one.

    When HarfBuzz removes a joiner, it passes the joiner's index on to the glyph after it. That glyph must keep its
    index, so the two must be equal.
    """
    indices = []
    next_index = last_index
    for _, index in reversed(characters):
        if index != _NO_INDEX:
            next_index = index
        indices.append(next_index)
    return indices[::-1]
