"""Why each character stands where it does."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..api.layout import Layout
from ..bidi import Paragraph, Tailoring, reference
from ..bidi.classes import EMBEDDING
from ..bidi.reference import Change
from ..block.block import Block
from ..block.building import build_block
from ..lines.line_boxes import LineBox
from ..request.content import Text
from ..ucd import BIDI_CLASS, MIRRORED, name_of

_CLASS_NAMES = {**BIDI_CLASS.values, EMBEDDING: reference.EMBEDDING}


class ExplainedCharacter(NamedTuple):
    """One character. `position` counts from the left of its line."""

    index: int  # type: ignore[assignment]
    character: str
    name: str
    bidi_class: str
    changes: list[Change]
    level: int
    line: int
    position: int


class Explanation(NamedTuple):
    block: Block
    characters: list[ExplainedCharacter]

    def to_dict(self) -> dict[str, Any]:
        layout = Layout(self.block).to_dict()
        characters = [
            {
                "index": own.index,
                "character": own.character,
                "codepoint": f"U+{ord(own.character):04X}",
                "name": own.name,
                "class": own.bidi_class,
                "rules": [change._asdict() for change in own.changes],
                "level": own.level,
                "line": own.line,
                "position": own.position,
            }
            for own in self.characters
        ]
        return {
            "text": self.block.text,
            "characters": characters,
            "lines": layout["lines"],
            "fonts": layout["fonts"],
        }


def explain(text: Text, options: Mapping[str, Any]) -> Explanation:
    block = build_block(text, options)
    characters: list[ExplainedCharacter] = []
    for paragraph in block.paragraphs:
        first, end = (
            bisect_left(block.lines, edge, key=lambda line: line.start) for edge in (paragraph.start, paragraph.end)
        )
        changes = _trace(paragraph, block.options.tailoring or Tailoring()) if first < end else []
        for number in range(first, end):
            characters += _line(paragraph, changes, block.lines[number], number)
    return Explanation(block, characters)


def _trace(paragraph: Paragraph, tailoring: Tailoring) -> list[list[Change]]:
    """What the reference's rules make of each character, up to I2."""
    text, tailored = paragraph.text, paragraph.tailored
    own = types = BIDI_CLASS.classify(text)
    expanded_text, expanded_types, places = text, types, list(range(len(text)))
    if tailored:
        types, expanded_text, expanded_types = (
            tailored.types,
            tailored.expand(text, " "),
            tailored.expand(tailored.types),
        )
        places = [match.start() for match in re.finditer("x", tailored.expand("x" * len(text), " "))]
    classes = [_CLASS_NAMES[code] for code in expanded_types]
    resolution = reference.resolve(
        expanded_text, classes, paragraph.level, tailoring.max_depth, tailoring.brackets == "n0"
    )
    changes = [resolution.changes[place] for place in places]
    for index, place in enumerate(places):
        if types[index] != own[index]:
            changes[index].insert(0, Change("tailoring", _CLASS_NAMES[types[index]]))
        if paragraph.level_bytes[index] != resolution.levels[place]:
            changes[index].append(Change("office", paragraph.level_bytes[index]))
    return changes


def _line(
    paragraph: Paragraph, changes: list[list[Change]], line: LineBox, number: int
) -> Iterator[ExplainedCharacter]:
    start, end = line.start - paragraph.start, line.end - paragraph.start
    classes = [_CLASS_NAMES[code] for code in paragraph.classes[start:end]]
    positions = {index: position for position, index in enumerate(paragraph.line(start, end).order)}
    for index, level in enumerate(reference.l1(classes, paragraph.level_bytes[start:end], paragraph.level), start):
        character, own = paragraph.text[index], list(changes[index])
        if level != paragraph.level_bytes[index]:
            own.append(Change("L1", level))
        if level & 1 and character in MIRRORED:
            own.append(Change("L4", "mirrored"))
        bidi_class = BIDI_CLASS.of(character)
        yield ExplainedCharacter(
            paragraph.start + index,
            character,
            name_of(character),
            bidi_class,
            own,
            level,
            number,
            positions[index],
        )
