"""Writing the presentation forms that a font lacks with its ordinary letters, joined as each form was."""

from itertools import chain

from ..typefaces.face import Face
from ..typefaces.presentation_forms import Spelling, spelling_of
from ..ucd import is_mark

_JOINER, _NON_JOINER = "\u200d", "\u200c"
_NOWHERE = -1
_Unit = list[tuple[str, int]]  # a base with its marks and joiners, each with its index in the caller's text


def spelled_out(text: str, indices: list[int], face: Face, visual: bool) -> tuple[str, list[int]] | None:
    """None if the face has all the forms. Against the script's direction, HarfBuzz reads a text as `visual`."""
    units = _units(list(zip(text, indices)))[:: -1 if visual else 1]
    spellings = [None if face.has(unit[0][0]) else spelling_of(unit[0][0]) for unit in units]
    if not any(spellings):
        return None
    written: _Unit = []
    for unit, before, own, after in zip(units, [None, *spellings], spellings, [*spellings[1:], None]):
        if own is None:
            written += unit
            continue
        # Where two forms meet as letters would, nothing stands between them, so the font's own rules apply.
        opening = "" if _meet(before, own) else _NON_JOINER + _JOINER * own.joins_before
        closing = "" if _meet(own, after) else _JOINER * own.joins_after + _NON_JOINER
        written += [(character, _NOWHERE) for character in opening]
        written += [*((character, unit[0][1]) for character in own.letters), *unit[1:]]
        written += [(character, _NOWHERE) for character in closing]
    if visual:
        written = list(chain.from_iterable(reversed(_units(written))))
    # HarfBuzz hands the cluster of a dropped joiner on to what follows it, which must keep its own index.
    following, backward = indices[-1], []
    for _, index in reversed(written):
        following = following if index == _NOWHERE else index
        backward.append(following)
    return "".join([character for character, _ in written]), backward[::-1]


def _meet(first: Spelling | None, second: Spelling | None) -> bool:
    return first is not None and second is not None and first.joins_after and second.joins_before


def _units(characters: _Unit) -> list[_Unit]:
    """What HarfBuzz keeps in order when it reverses a text."""
    units: list[_Unit] = []
    for own in characters:
        if units and (own[0] == _JOINER or is_mark(own[0])):
            units[-1].append(own)
        else:
            units.append([own])
    return units
