"""Rows that differ by chance: ranges, and a pool of fonts. A choice follows from the seed and the row alone."""

import hashlib
import os
from collections import Counter
from collections.abc import Mapping
from itertools import count
from typing import Any

from ...readers.random_ranges import RandomSource, has_range, pick_value
from ...request.content import Text, flatten
from ...request.options import resolve_options
from ...shaping.drawn_text import drawn_text
from ...support import files, validate
from ...support.errors import FileError, FontError, MissingGlyphError, warn
from ...support.escaping import quoted
from ...typefaces import Font, containers
from ...typefaces.capabilities import CANNOT_JOIN, joins_letter, shape_with_defaults, unjoined_scripts
from ...ucd import CATEGORY, JOINING_TYPE, SCRIPTS, describe, is_invisible

_PLAIN = (int, float, bool, type(None))


def chance_for(seed: int, row: int, purpose: str) -> RandomSource:
    """Each option has numbers of its own, so that a range added to one leaves the others as they were."""
    draws = count()

    def chance() -> float:
        digest = hashlib.blake2b(f"{seed} {row} {purpose} {next(draws)}".encode(), digest_size=6).digest()
        return int.from_bytes(digest) / (1 << 48)

    return chance


def ranges_in(options: Mapping[str, Any]) -> list[str]:
    return [name for name, value in options.items() if type(value) not in _PLAIN and has_range(name, value)]


def extremes(options: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """With every range at its start, and at its end."""
    if not (names := ranges_in(options)):
        return [options]
    ends: list[RandomSource] = [lambda: 0, lambda: 1]
    return [{**options, **{name: pick_value(name, options[name], end) for name in names}} for end in ends]


class FontPool:
    """The faces of all font files in a folder and below it."""

    def __init__(self, folder: object) -> None:
        if not isinstance(folder, str | os.PathLike):
            raise validate.wrong_type("font_pool", folder, "the path of a folder")
        self._folder = os.fsdecode(folder)
        self._members = [member for path in _font_files(self._folder) for member in _members(path)]
        self._uses: Counter[_Member] = Counter()
        for member in self._members:
            if member.unjoined:
                warn(
                    f"{member.font.name!r} {CANNOT_JOIN}. The pool does not use it for {', '.join(member.unjoined)}.",
                    code="font-cannot-join",
                    details={"font": member.font.name},
                )
        if not self._members:
            raise FontError(f"the font pool {quoted(self._folder)} holds no font ({', '.join(containers.SUFFIXES)})")

    def font_for(self, text: Text, options: Mapping[str, Any], chance: RandomSource) -> str | Font:
        """One of those that have every character that is drawn, each as likely as another."""
        checked = resolve_options({name: options[name] for name in ("tailoring", "language") if name in options})
        needed = set(drawn_text(flatten(text, checked), checked.tailoring).replace("\t", " "))
        if options.get("overflow") in ("ellipsis", "shrink-ellipsis"):
            needed.update(validate.text("ellipsis", options.get("ellipsis", checked.ellipsis)))
        if options.get("hyphenate") or "\xad" in needed:
            needed.add("-")
        if fitting := [member for member in self._members if member.has_all(needed)]:
            chosen = fitting[int(chance() * len(fitting))]
            self._uses[chosen] += 1
            return chosen.source
        nearest = min(self._members, key=lambda member: len(member.lacking(needed)))
        raise MissingGlyphError(
            f"no font of the pool {quoted(self._folder)} has all of this text; the nearest, {nearest.font.name!r}, "
            f"lacks {', '.join(map(describe, nearest.lacking(needed)[:4]))}, or cannot join it"
        )

    @property
    def sources(self) -> list[str | Font]:
        return [member.source for member in self._members]

    @property
    def is_judged_anew(self) -> bool:
        """Whether shaping has shown something of a font that its character map does not."""
        return any(member.has_surprised for member in self._members)

    def describe_usage(self) -> list[str]:
        """How often each font was chosen, and which never were."""
        used = ", ".join(f"{member.font.name} {count:,}" for member, count in self._uses.most_common())
        unused = ", ".join(member.font.name for member in self._members if member not in self._uses)
        return [f"rows for each font of the pool: {used or 'none'}", *[f"never used: {unused}"] * bool(unused)]


class _Member:
    def __init__(self, source: str | Font) -> None:
        self.source, self.font = source, Font(source)
        self.unjoined = sorted(unjoined_scripts(self.font.face))
        self.has_surprised = False
        self._present: set[str] = set()
        self._absent: set[str] = set()

    def has_all(self, characters: set[str]) -> bool:
        return self._absent.isdisjoint(characters) and (characters <= self._present or not self.lacking(characters))

    def lacking(self, characters: set[str]) -> list[str]:
        for character in characters - self._present - self._absent:
            (self._present if (draws := self._draws(character)) else self._absent).add(character)
            if (glyph := self.font.glyph_id(character)) and character.isalpha():
                self.has_surprised |= draws != self.font.shapes.has_ink(glyph)
        return sorted(characters & self._absent)

    def _draws(self, character: str) -> bool:
        """Some fonts map the letters of other scripts to empty glyphs. Nastaliq fonts draw them only once shaped."""
        if not self.font.face.covers(character) or SCRIPTS.of(character)[:4] in self.unjoined:
            return False
        if is_invisible(character):
            return True
        if JOINING_TYPE.of(character) == "D" and not joins_letter(
            self.font.face, character
        ):  # as Urdu's in Arabic fonts
            return False
        has_ink = self.font.shapes.has_ink
        return CATEGORY.of(character)[0] not in "LNP" or any(map(has_ink, shape_with_defaults(self.font.hb, character)))


def _font_files(folder: str) -> list[str]:
    if not os.path.isdir(folder):
        raise FileError(f"the font pool {quoted(folder)} is no folder")
    return containers.font_files_in(folder)


def _members(path: str) -> list[_Member]:
    try:
        start = files.read_bytes(path, 12)
        faces = int.from_bytes(start[8:]) if start.startswith(b"ttcf") else 1
        return [_Member(Font(path, index) if index else path) for index in range(faces)]
    except (FontError, FileError) as error:
        warn(f"a file of the font pool is left out: {error}", code="font-left-out", path=error.path)
        return []
