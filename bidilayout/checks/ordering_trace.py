"""Record which rules of the bidirectional algorithm (UAX #9) put each character of a text in its place.

The text is laid out as usual. Then the slow reference implementation in bidi/reference.py resolves it again, because
only that one records what each rule changed. The command `explain` and the studio show the result.
"""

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

# The fast implementation stores a bidi class as a code of one character. The reference uses names such as "AL".
_CLASS_NAMES = {**BIDI_CLASS.values, EMBEDDING: reference.EMBEDDING}


class ExplainedCharacter(NamedTuple):
    """One character of the text, and what the bidirectional algorithm did with it."""

    index: int  # type: ignore[assignment]
    character: str
    name: str
    bidi_class: str
    changes: list[Change]  # each rule that changed its class or level, in order
    level: int
    line: int  # the number of its line, from 0
    position: int  # its place in that line, counted from the left


class Explanation(NamedTuple):
    """A laid-out text, and the explanation of each of its characters in logical order."""

    block: Block
    characters: list[ExplainedCharacter]

    def to_dict(self) -> dict[str, Any]:
        """Return the data that `explain --json` prints."""
        layout = Layout(self.block).to_dict()
        characters = [
            {
                "index": explained.index,
                "character": explained.character,
                "codepoint": f"U+{ord(explained.character):04X}",
                "name": explained.name,
                "class": explained.bidi_class,
                "rules": [change._asdict() for change in explained.changes],
                "level": explained.level,
                "line": explained.line,
                "position": explained.position,
            }
            for explained in self.characters
        ]
        return {
            "text": self.block.text,
            "characters": characters,
            "lines": layout["lines"],
            "fonts": layout["fonts"],
        }


def explain(text: Text, options: Mapping[str, Any]) -> Explanation:
    """Lay out the text with these layout options, and explain the place of each character."""
    block = build_block(text, options)
    tailoring = block.options.tailoring or Tailoring()
    characters: list[ExplainedCharacter] = []
    for paragraph in block.paragraphs:
        first_line = bisect_left(block.lines, paragraph.start, key=lambda line: line.start)
        end_line = bisect_left(block.lines, paragraph.end, key=lambda line: line.start)
        if first_line >= end_line:
            continue
        changes = _trace_paragraph(paragraph, tailoring)
        for line_number in range(first_line, end_line):
            characters += _explain_line(paragraph, changes, block.lines[line_number], line_number)
    return Explanation(block, characters)


def _trace_paragraph(paragraph: Paragraph, tailoring: Tailoring) -> list[list[Change]]:
    """Return, for each character of the paragraph, the changes that the rules up to I2 make to it."""
    text = paragraph.text
    tailored = paragraph.tailored
    standard_types = BIDI_CLASS.classify(text)
    if tailored:
        # A tailoring may change classes, and may insert controls. The "expanded" text includes those controls.
        types = tailored.types
        expanded_text = tailored.expand(text, " ")
        expanded_types = tailored.expand(tailored.types)
        # Write an x for each real character, to see where it lies in the expanded text.
        markers = tailored.expand("x" * len(text), " ")
        expanded_indices = [match.start() for match in re.finditer("x", markers)]
    else:
        types = standard_types
        expanded_text = text
        expanded_types = standard_types
        expanded_indices = list(range(len(text)))

    classes = [_CLASS_NAMES[code] for code in expanded_types]
    pairs_brackets = tailoring.brackets == "n0"
    resolution = reference.resolve(expanded_text, classes, paragraph.level, tailoring.max_depth, pairs_brackets)

    changes = [resolution.changes[expanded_index] for expanded_index in expanded_indices]
    for index, expanded_index in enumerate(expanded_indices):
        if types[index] != standard_types[index]:
            changes[index].insert(0, Change("tailoring", _CLASS_NAMES[types[index]]))
        # The reference lacks Microsoft Office's treatment of brackets, so a different level comes from that.
        if paragraph.level_bytes[index] != resolution.levels[expanded_index]:
            changes[index].append(Change("office", paragraph.level_bytes[index]))
    return changes


def _explain_line(
    paragraph: Paragraph, paragraph_changes: list[list[Change]], line: LineBox, line_number: int
) -> Iterator[ExplainedCharacter]:
    """Yield the characters of one line, with the changes of the rules for lines (L1 and L4) added."""
    start = line.start - paragraph.start
    end = line.end - paragraph.start
    classes = [_CLASS_NAMES[code] for code in paragraph.classes[start:end]]
    line_levels = reference.l1(classes, paragraph.level_bytes[start:end], paragraph.level)
    positions = {index: position for position, index in enumerate(paragraph.line(start, end).order)}
    for index, level in enumerate(line_levels, start):
        character = paragraph.text[index]
        changes = list(paragraph_changes[index])
        if level != paragraph.level_bytes[index]:
            changes.append(Change("L1", level))
        if level % 2 == 1 and character in MIRRORED:
            changes.append(Change("L4", "mirrored"))
        yield ExplainedCharacter(
            index=paragraph.start + index,
            character=character,
            name=name_of(character),
            bidi_class=BIDI_CLASS.of(character),
            changes=changes,
            level=level,
            line=line_number,
            position=positions[index],
        )
