"""Reading hidden rows, merged cells and stale results from a workbook's XML.

openpyxl does not report these in its read-only mode, which is the one that can stream a large workbook.
"""

import re
from typing import IO, NamedTuple
from xml.parsers import expat

from openpyxl.utils import range_boundaries

_XML_TRUE = ("1", "true")
# Matches '<calcPr calcId="1" fullCalcOnLoad="1"/>'. Does not match '<calcPr calcId="1"/>'.
_CALCULATE_ON_LOAD = rb"""<(?:\w+:)?calcPr\b[^>]*\bfullCalcOnLoad=["'](?:1|true)"""


class MergedRange(NamedTuple):
    """A rectangle of merged cells. Columns and rows count from 1, and both ends are included."""

    left: int
    top: int
    right: int
    bottom: int


class SheetStructure:
    """The hidden rows and the merged ranges of one sheet."""

    def __init__(self, sheet_xml: IO[bytes]) -> None:
        self.hidden_rows: set[int] = set()
        self.merged_ranges: list[MergedRange] = []
        self._row_number = 0
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._handle_element
        parser.ParseFile(sheet_xml)

    def _handle_element(self, name: str, attributes: dict[str, str]) -> None:
        _, _, local_name = name.rpartition(":")
        if local_name == "row":
            # The attribute "r" is the row's number, and "ht" its height. Both are optional.
            self._row_number = int(float(attributes.get("r", self._row_number + 1)))
            if attributes.get("hidden") in _XML_TRUE or float(attributes.get("ht", 1)) == 0:
                self.hidden_rows.add(self._row_number)
        elif local_name == "mergeCell":
            self.merged_ranges.append(MergedRange(*range_boundaries(attributes["ref"])))


def awaits_calculation(workbook_xml: bytes) -> bool:
    """Return whether the workbook asks Excel to calculate all formulas when it is opened.

    Programs that cannot calculate do this, and store 0 as the result of each formula.
    """
    return bool(re.search(_CALCULATE_ON_LOAD, workbook_xml))
