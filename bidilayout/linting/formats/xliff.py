"""Read XLIFF 1.2 and XLIFF 2, the formats in which translation tools exchange strings.

A <trans-unit> (1.2) or a <segment> of a <unit> (2) has a <source> and usually a <target>. Within those, elements
stand for the placeholders and tags of the original format. They are converted to `{name}` and HTML, which the rest of
lint understands.
"""

import re
from collections.abc import Iterator

from .entries import StringEntry
from .xml_tree import Element, TextNode, add_text_node, direction_tag_for, escape_xml, keeping_direction

_STRUCTURE_ELEMENTS = ("file", "body", "group", "trans-unit", "unit", "segment")
_PLACEHOLDER_ELEMENTS = ("x", "ph")
# These "codes" hold or stand for one tag of the original format, such as <b> or </b>. They are not displayed.
_CODE_ELEMENTS = ("bpt", "ept", "it", "bx", "ex", "sc", "ec", "sm", "em")
_ENCLOSING_ELEMENTS = ("mrk", "g", "pc")  # these hold the text that they apply to
_LENGTH_LIMIT_ATTRIBUTES = ("maxwidth", "maxbytes", "sizeRestriction", "storageRestriction")
# The name of an HTML element that holds code, in an attribute or in the original tag.
# Matches "x-html-code" and "<kbd>", but not "button" or "barcode".
_NAME_OF_CODE_TAG = re.compile(r"(?i)(?<![a-z])(?:code|kbd|pre|samp|tt)(?![a-z])")


def xliff_entries(element: Element, inherited: dict[str, str] | None = None) -> Iterator[StringEntry]:
    """Yield the strings in and below an element. `inherited` holds the attributes of the elements around it."""
    without_prefixes = {name.rpartition(":")[2]: value for name, value in element.attributes.items()}
    attributes = (inherited or {}) | without_prefixes
    if element.name in ("trans-unit", "unit"):
        # The key and the note are passed down like attributes, since the segments of a unit share them.
        attributes["key"] = element.attributes.get("id") or element.attributes.get("resname", "")
        attributes["note"] = element.text_of("note", "notes")
    if element.name in ("trans-unit", "segment"):
        # A source is checked only if it has no translation.
        for string in element.elements("target") or element.elements("source"):
            yield _make_entry(string, attributes, source_text=element.text_of("source"))
    else:
        for child in element.elements(*_STRUCTURE_ELEMENTS):
            yield from xliff_entries(child, attributes)


def _make_entry(string: Element, attributes: dict[str, str], source_text: str) -> StringEntry:
    """Return the entry of a <target> or <source> element."""
    # XLIFF 1.2 has the attribute target-language. XLIFF 2 has trgLang and trgDir.
    prefix = "trg" if string.name == "target" else "src"
    language = attributes.get(f"{string.name}-language") or attributes.get(f"{prefix}Lang")
    direction = attributes.get(f"{prefix}Dir")
    entry = StringEntry(
        attributes.get("key", ""),
        escape=escape_xml,
        language=string.attributes.get("xml:lang") or language,
        direction=direction if direction in ("ltr", "rtl") else None,
        source_text=source_text,
        note=attributes.get("note", ""),
        lock_reason=_lock_reason(string, attributes),
    )
    _add_content(entry, string, directional_code_ids=set())
    return entry


def _lock_reason(string: Element, attributes: dict[str, str]) -> str | None:
    """Return why a <target> or <source> must not be changed, or None."""
    if string.name == "source":
        return "it is a source text, by which translations are found"
    if attributes.get("translate") == "no":
        return 'it is marked translate="no"'
    for name in _LENGTH_LIMIT_ATTRIBUTES:
        if name in attributes:
            return f"{name} limits its length"
    return None


def _add_content(entry: StringEntry, element: Element, directional_code_ids: set[str]) -> None:
    """Append what is within an element. `directional_code_ids` collects the start codes that state a direction."""
    for child in element.children:
        if isinstance(child, TextNode):
            add_text_node(entry, child)
            continue
        if _protects_text(child):
            # The code that ends the protected text may be anywhere after the code that starts it.
            end = child.end if child.name in _ENCLOSING_ELEMENTS else element.end
            entry.protected_ranges.append((child.start, end))

        attributes = child.attributes
        if attributes.get("ctype") == "lb" or attributes.get("subType") == "xlf:lb":  # a line break
            entry.add_decoded("<br>", child.start, child.end)
        elif child.name in _PLACEHOLDER_ELEMENTS:
            name = _placeholder_name(child)
            if not name.startswith(("START_", "CLOSE_")):  # these are Angular's names for tags
                entry.add_decoded("{" + name + "}", child.start, child.end)
        elif child.name == "sc" and direction_tag_for(child):  # a start code
            directional_code_ids.add(attributes.get("id", ""))
            entry.add_decoded(direction_tag_for(child), child.start, child.end)
        elif child.name == "ec" and attributes.get("startRef") in directional_code_ids:  # its end code
            entry.add_decoded("</span>", child.start, child.end)
        elif child.name not in _CODE_ELEMENTS:
            with keeping_direction(entry, child):
                _add_content(entry, child, directional_code_ids)


def _protects_text(element: Element) -> bool:
    """Tell whether an inline element marks text that is not to be translated, or stands for a tag such as <code>."""
    attributes = element.attributes
    if attributes.get("translate") == "no" or attributes.get("mtype") == "protected":
        return True
    descriptions = list(attributes.values())
    if element.name in _CODE_ELEMENTS:
        descriptions.append(element.text)
    return bool(_NAME_OF_CODE_TAG.search(" ".join(descriptions)))


def _placeholder_name(element: Element) -> str:
    """Return one word made of all that describes a placeholder, so that a hint such as "url" can be found in it."""
    descriptions = [element.attributes.get(name, "") for name in ("id", "equiv-text", "equiv", "disp")]
    return re.sub(r"\W", "", "_".join([*descriptions, element.text]))
