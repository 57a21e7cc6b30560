"""What openpyxl does not tell of a workbook that it streams: hidden rows, merged cells and stale results."""

import re
from typing import IO, NamedTuple
from xml.parsers import expat

from openpyxl.utils import range_boundaries

_TRUE = ("1", "true")


class Merged(NamedTuple):
    """Columns and rows count from 1, and both ends belong to it."""

    left: int
    top: int
    right: int
    bottom: int


class SheetFacts:
    def __init__(self, sheet_xml: IO[bytes]) -> None:
        self.hidden: set[int] = set()
        self.merged: list[Merged] = []
        self._row = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._note
        parser.ParseFile(sheet_xml)

    def _note(self, name: str, attributes: dict[str, str]) -> None:
        if (name := name.rpartition(":")[2]) == "row":
            self._row = int(float(attributes.get("r", self._row + 1)))
            if attributes.get("hidden") in _TRUE or float(attributes.get("ht", 1)) == 0:
                self.hidden.add(self._row)
        elif name == "mergeCell":
            self.merged.append(Merged(*range_boundaries(attributes["ref"])))


def awaits_calculation(workbook_xml: bytes) -> bool:
    """Programs that cannot calculate store 0 for each formula, and ask Excel to do it when it opens the file."""
    return bool(re.search(rb"""<(?:\w+:)?calcPr\b[^>]*\bfullCalcOnLoad=["'](?:1|true)""", workbook_xml))
