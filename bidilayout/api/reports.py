"""Telling the caller of characters that no font has."""

from ..block.block import Block
from ..typefaces.missing import report_absent, report_missing


def reported(block: Block, report: bool = True) -> Block:
    """Without `report`, those of the text are left to the caller, unless it is strict."""
    strict = block.options.strict
    if block.missing and (report or strict):
        report_missing(block.text, block.missing, strict)
    if block.options.overflow.endswith("ellipsis"):
        items = [run.item for run in block.lines[-1].runs if run.item.inserted and 0 in run.ids]
        if absent := [c for item in items for c in item.inserted if not item.font.face.can_show(c)]:
            report_absent(absent, "in the ellipsis", strict)
    return block
