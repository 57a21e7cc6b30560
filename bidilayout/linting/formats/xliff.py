"""XLIFF 1.2 and 2."""

import re
from collections.abc import Iterator

from .entries import StringEntry
from .xml_tree import Chunk, Element, add_chunk, escape_xml

_VALUES = ("x", "ph")
_CODES = ("bpt", "ept", "it", "bx", "ex", "sc", "ec", "sm", "em")  # these hold or stand for another format's tags
_DIRECTIONS = ("ltr", "rtl", "auto")
_LIMITS = ("maxwidth", "maxbytes", "sizeRestriction", "storageRestriction")
_LITERAL_TAG = re.compile(r"(?i)(?<![a-z])(?:code|kbd|pre|samp|tt)(?![a-z])")


def xliff_entries(element: Element, inherited: dict[str, str] | None = None) -> Iterator[StringEntry]:
    attributes = (inherited or {}) | {name.rpartition(":")[2]: own for name, own in element.attributes.items()}
    if element.name in ("trans-unit", "unit"):
        attributes["key"] = element.attributes.get("id") or element.attributes.get("resname", "")
        attributes["note"] = element.text_of("note", "notes")
    if element.name not in ("trans-unit", "segment"):
        for child in element.elements("file", "body", "group", "trans-unit", "unit", "segment"):
            yield from xliff_entries(child, attributes)
        return
    for own in element.elements("target") or element.elements("source"):
        short = "trg" if own.name == "target" else "src"
        language = attributes.get(f"{own.name}-language") or attributes.get(f"{short}Lang")
        direction = attributes.get(f"{short}Dir")
        entry = StringEntry(
            attributes.get("key", ""),
            escape_xml,
            language=own.attributes.get("xml:lang") or language,
            direction=direction if direction in ("ltr", "rtl") else None,
            source=element.text_of("source"),
            note=attributes.get("note", ""),
            lock=_lock(own, attributes),
        )
        _add_content(entry, own, set())
        yield entry


def _lock(element: Element, attributes: dict[str, str]) -> str | None:
    if element.name == "source":
        return "it is a source text, by which translations are found"
    if attributes.get("translate") == "no":
        return 'it is marked translate="no"'
    return next((f"{name} limits its length" for name in _LIMITS if name in attributes), None)


def _add_content(entry: StringEntry, element: Element, directed: set[str]) -> None:
    """`directed` holds the ids of the start codes that state a direction."""
    for child in element.children:
        if isinstance(child, Chunk):
            add_chunk(entry, child)
            continue
        attributes = child.attributes
        is_directed = attributes.get("dir") in _DIRECTIONS
        opener = f"<span dir={attributes.get('dir')}>"
        is_protected = attributes.get("translate") == "no" or attributes.get("mtype") == "protected"
        if is_protected or _LITERAL_TAG.search(" ".join([*attributes.values(), child.text * (child.name in _CODES)])):
            # The partner of a code may be anywhere after it.
            entry.sealed.append((child.start, child.end if child.name in ("mrk", "g", "pc") else element.end))
        if attributes.get("ctype") == "lb" or attributes.get("subType") == "xlf:lb":
            entry.add_escaped("<br>", child.start, child.end)
        elif child.name in _VALUES:
            told = [attributes.get(own, "") for own in ("id", "equiv-text", "equiv", "disp")]
            name = re.sub(r"\W", "", "_".join([*told, child.text]))
            if not name.startswith(("START_", "CLOSE_")):  # Angular's names for tags
                entry.add_escaped(f"{{{name}}}", child.start, child.end)
        elif child.name == "sc" and is_directed:
            directed.add(attributes.get("id", ""))
            entry.add_escaped(opener, child.start, child.end)
        elif child.name == "ec" and attributes.get("startRef") in directed:
            entry.add_escaped("</span>", child.start, child.end)
        elif child.name not in _CODES:
            entry.add_escaped(opener * is_directed, child.start, child.start)
            _add_content(entry, child, directed)
            entry.add_escaped("</span>" * is_directed, child.end, child.end)
