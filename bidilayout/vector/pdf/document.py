"""The PDF file: pages, and a structure tree that holds each line's logical text."""

import io
from collections.abc import Iterable
from typing import Any

import pydyf

from ...block.block import Block
from ...page.canvas import Canvas
from ...request.colors import RGBA
from ..common import flow_rect, numbers, turn_transform
from .fonts import Subsets
from .graphics import GraphicsWriter
from .objects import Objects, text_string
from .pages import Sheet
from .text import TextWriter


def to_pdf(block: Block, canvas: Canvas, sheets: Iterable[Sheet]) -> bytes:
    objects = Objects(canvas.mode == "CMYK")
    subsets = Subsets(objects)
    text = TextWriter(block, subsets, objects)
    leaves = []
    for number, sheet in enumerate(sheets):
        leaf = add_leaf(objects, number, sheet.frame.size, _content(sheet, canvas, objects, text))
        leaves.append(
            (leaf, [block.text[line.start : line.end] for line in block.lines[sheet.lines.start : sheet.lines.stop]])
        )
    return finished(objects, subsets, leaves, block.content.base.language)


def add_leaf(objects: Objects, number: int, size: tuple[float, float], content: str) -> Any:
    leaf = pydyf.Dictionary(
        {
            "Type": "/Page",
            "Parent": objects.pdf.pages.reference,
            "MediaBox": f"[0 0 {numbers(*size)}]",
            "Resources": objects.resources.reference,
            "Contents": objects.stream(content.encode("ascii")),
            "StructParents": number,
        }
    )
    objects.pdf.add_page(leaf)
    return leaf


def finished(objects: Objects, subsets: Subsets, leaves: list[tuple[Any, list[str]]], language: str | None) -> bytes:
    """The file. Each page comes with the text of each of its marked lines."""
    root, document = objects.add(pydyf.Dictionary()), objects.add(pydyf.Dictionary())
    lines: list[bytes] = []
    spans: list[list[str]] = []  # by page
    for leaf, texts in leaves:
        spans.append([])
        for mark, text in enumerate(texts):
            # ActualText goes on a parent: on the span itself, MuPDF would reverse it as it does the glyphs.
            parent = objects.add(pydyf.Dictionary())
            span = objects.dictionary(S="/Span", P=parent.reference, Pg=leaf.reference, K=mark)
            parent.update(S="/P", P=document.reference, K=span, ActualText=text_string(text))
            spans[-1].append(span)
            lines.append(parent.reference)
    for subset in subsets.all:
        subset.embed(objects)
    document.update(S="/Document", P=root.reference, K=pydyf.Array(lines))
    parents = " ".join(f"{number} [{' '.join(own)}]" for number, own in enumerate(spans))
    root.update(Type="/StructTreeRoot", K=document.reference, ParentTree=f"<</Nums [{parents}]>>")
    objects.pdf.catalog.update(StructTreeRoot=root.reference, MarkInfo="<</Marked true>>")
    if language:
        objects.pdf.catalog["Lang"] = text_string(language)
    objects.pdf.info["Producer"] = "(bidilayout)"
    objects.pdf.write(file := io.BytesIO())
    return file.getvalue()


def marked_content(
    text: TextWriter, graphics: GraphicsWriter, lines: range, first_mark: int, background: RGBA | None
) -> str:
    """The lines are written first, since that settles which glyphs are left to paths."""
    spans = [f"/Span <</MCID {mark}>> BDC\n{text.line(line)}\nEMC" for mark, line in enumerate(lines, first_mark)]
    below, above = graphics.below_text(background, text.colors), graphics.above_text()
    return "\n".join([f"/Artifact BMC\n{below}\nEMC", *spans, f"/Artifact BMC\n{above}\nEMC"])


def _content(sheet: Sheet, canvas: Canvas, objects: Objects, text: TextWriter) -> str:
    (lines, frame, drawing), scale = sheet, canvas.scale
    text.take(drawing)
    graphics = GraphicsWriter(drawing, flow_rect(frame, canvas.view, drawing.vertical), scale, objects)
    a, b, c, d, _, _ = turn_transform(canvas.view.turn or (1, 0))
    along, across = (a * scale, -b * scale), (c * scale, -d * scale)
    axes = (*across, *along) if drawing.vertical else (*along, *across)
    content = marked_content(text, graphics, lines, 0, canvas.background)
    return f"{numbers(*axes, -frame.left, frame.bottom, places=6)} cm\n{content}"
