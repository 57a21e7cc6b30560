"""Making the rows of a batch differ at random, through ranges of numbers and through a pool of fonts.

Each choice depends only on the seed, the row's number and the option. So a row is the same with any number of
workers, and after the batch is resumed.
"""

import hashlib
import os
from collections import Counter
from collections.abc import Mapping
from itertools import count
from typing import Any

from ...readers.random_ranges import RandomSource, extreme_values, has_range
from ...request.content import Text, flatten
from ...request.options import resolve_options
from ...shaping.drawn_text import drawn_text
from ...support import validate
from ...support.errors import FileError, FontError, MissingGlyphError, warn
from ...support.escaping import quoted
from ...typefaces import Font, containers
from ...typefaces.capabilities import CANNOT_JOIN, joins_letter, shape_with_defaults, unjoined_scripts
from ...ucd import CATEGORY, JOINING_TYPE, SCRIPTS, describe, is_invisible

_TYPES_WITHOUT_RANGES = (int, float, bool, type(None))
_RANDOM_BYTES = 6
_SOFT_HYPHEN = "\xad"
_MAX_CHARACTERS_IN_MESSAGE = 4


def seeded_random(seed: int, row: int, purpose: str) -> RandomSource:
    """Return a source of random numbers for one purpose, such as an option, in one row.

    Each purpose has a separate sequence, so adding a range to one option does not change the choices for the others.
    The hashed text must never change, or stored batches could not be resumed.
    """
    call_numbers = count()

    def random() -> float:
        key = f"{seed} {row} {purpose} {next(call_numbers)}"
        digest = hashlib.blake2b(key.encode(), digest_size=_RANDOM_BYTES).digest()
        return int.from_bytes(digest) / (1 << (8 * _RANDOM_BYTES))

    return random


def names_with_ranges(options: Mapping[str, Any]) -> list[str]:
    """Return the names of the options whose values have ranges."""
    return [
        name for name, value in options.items() if type(value) not in _TYPES_WITHOUT_RANGES and has_range(name, value)
    ]


def extreme_options(options: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """Return the options with every range at its lowest, and at its highest. Without ranges, return them once."""
    names = names_with_ranges(options)
    if not names:
        return [options]
    lowest = dict(options)
    highest = dict(options)
    for name in names:
        lowest[name], highest[name] = extreme_values(name, options[name])
    return [lowest, highest]


class FontPool:
    """The faces of all font files in a folder and its subfolders, from which each row picks one."""

    def __init__(self, folder: object) -> None:
        if not isinstance(folder, str | os.PathLike):
            raise validate.wrong_type("font_pool", folder, "the path of a folder")
        self._folder = os.fsdecode(folder)
        if not os.path.isdir(self._folder):
            raise FileError(f"the font pool {quoted(self._folder)} is not a folder")
        self._faces = [face for path in containers.font_files_in(self._folder) for face in _load_faces(path)]
        if not self._faces:
            raise FontError(f"the font pool {quoted(self._folder)} holds no font ({', '.join(containers.SUFFIXES)})")
        self._use_counts: Counter[_PoolFace] = Counter()
        for face in self._faces:
            if face.unjoined_scripts:
                scripts = ", ".join(face.unjoined_scripts)
                warn(
                    f"{face.font.name!r} {CANNOT_JOIN}. The pool does not use it for {scripts}.",
                    code="font-cannot-join",
                    details={"font": face.font.name},
                )

    def pick_font(self, text: Text, options: Mapping[str, Any], random: RandomSource) -> str | Font:
        """Pick one of the faces that can draw the whole text, each with the same probability."""
        characters = _characters_to_draw(text, options)
        candidates = [face for face in self._faces if face.can_draw_all(characters)]
        if not candidates:
            nearest = min(self._faces, key=lambda face: len(face.find_missing(characters)))
            missing = nearest.find_missing(characters)[:_MAX_CHARACTERS_IN_MESSAGE]
            raise MissingGlyphError(
                f"no font of the pool {quoted(self._folder)} has all of this text; the nearest, {nearest.font.name!r}, "
                f"lacks {', '.join(map(describe, missing))}, or cannot join it"
            )
        chosen = candidates[int(random() * len(candidates))]
        self._use_counts[chosen] += 1
        return chosen.source

    @property
    def sources(self) -> list[str | Font]:
        """Every value that `pick_font` can return."""
        return [face.source for face in self._faces]

    @property
    def differs_from_character_maps(self) -> bool:
        """Whether shaping has judged a letter of some face differently than the face's character map would.

        An earlier release used only the character maps, so it may then have picked other fonts.
        """
        return any(face.differs_from_character_map for face in self._faces)

    def describe_usage(self) -> list[str]:
        """Return lines for the user that say how often each font was picked, and which ones never were."""
        used = ", ".join(f"{face.font.name} {use_count:,}" for face, use_count in self._use_counts.most_common())
        lines = [f"rows for each font of the pool: {used or 'none'}"]
        unused = ", ".join(face.font.name for face in self._faces if face not in self._use_counts)
        if unused:
            lines.append(f"never used: {unused}")
        return lines


def _characters_to_draw(text: Text, options: Mapping[str, Any]) -> set[str]:
    """Return the characters that a font needs for this text, including a possible ellipsis or hyphen."""
    resolved = resolve_options({name: options[name] for name in ("tailoring", "language") if name in options})
    characters = set(drawn_text(flatten(text, resolved), resolved.tailoring).replace("\t", " "))
    if options.get("overflow") in ("ellipsis", "shrink-ellipsis"):
        characters.update(validate.text("ellipsis", options.get("ellipsis", resolved.ellipsis)))
    if options.get("hyphenate") or _SOFT_HYPHEN in characters:
        characters.add("-")
    return characters


class _PoolFace:
    """A face of the pool. It remembers which characters it can draw."""

    def __init__(self, source: str | Font) -> None:
        self.source = source  # the value for the option `font`
        self.font = Font(source)
        self.unjoined_scripts = sorted(unjoined_scripts(self.font.face))
        self.differs_from_character_map = False
        self._drawable: set[str] = set()
        self._missing: set[str] = set()

    def can_draw_all(self, characters: set[str]) -> bool:
        if not self._missing.isdisjoint(characters):
            return False
        return characters <= self._drawable or not self.find_missing(characters)

    def find_missing(self, characters: set[str]) -> list[str]:
        """Return those of the characters that this face cannot draw, sorted."""
        for character in characters - self._drawable - self._missing:
            can_draw = self._can_draw(character)
            if can_draw:
                self._drawable.add(character)
            else:
                self._missing.add(character)
            glyph = self.font.glyph_id(character)
            if glyph and character.isalpha() and can_draw != self.font.shapes.has_ink(glyph):
                self.differs_from_character_map = True
        return sorted(characters & self._missing)

    def _can_draw(self, character: str) -> bool:
        if not self.font.face.covers(character) or SCRIPTS.of(character)[:4] in self.unjoined_scripts:
            return False
        if is_invisible(character):
            return True
        # Some Arabic fonts have the letters of Urdu, but cannot join them.
        if JOINING_TYPE.of(character) == "D" and not joins_letter(self.font.face, character):
            return False
        if not CATEGORY.of(character).startswith(("L", "N", "P")):
            return True
        # A letter, a digit or a punctuation mark needs ink: some fonts map those of other scripts to empty glyphs.
        # It is shaped first, because the letters of Nastaliq fonts get their ink only through shaping.
        return any(map(self.font.shapes.has_ink, shape_with_defaults(self.font.hb, character)))


def _load_faces(path: str) -> list[_PoolFace]:
    """Return the faces of a font file or a collection. If it cannot be read, warn and return none."""
    try:
        face_count = containers.count_faces_in_file(path)
        return [_PoolFace(Font(path, index) if index else path) for index in range(face_count)]
    except (FontError, FileError) as error:
        warn(f"a file of the font pool is left out: {error}", code="font-left-out", path=error.path)
        return []
