"""Flattening a PDF page: making one drawing of its content and its annotations.

Annotations, such as stamps and a form's fields, lie on top of a page, and would be lost if only its content were
copied. Each has an appearance, which is a form XObject: a reusable drawing, here called a form. Our PDF output embeds
the flattened page, and our images are rendered from it, so that both show the same.
"""

from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

from ...block.rect import Rect
from ...support.errors import warn
from ...support.escaping import quoted
from ..bleed import transform_rect
from ..model import PlacedText
from .annotation_shapes import markup_appearance, widget_appearance
from .content_streams import make_self_contained, may_stop_viewer
from .copying import format_operands, new_file
from .form_fields import FieldValue, is_checked, is_outdated, is_push_button, lay_out_field_value, read_field_value
from .layers import Layers
from .lookup import (
    Box,
    NewStream,
    dictionaries_within,
    elements,
    entries,
    entry,
    has_area,
    inherited,
    is_stream,
    number,
    number_array,
    read_box,
    resolved,
    unresolved,
)
from .opening import PdfFile, SourcePage, open_pdf_page
from .page_info import Matrix, PdfPage

# The bits of an annotation's flags, /F.
_HIDDEN = 2
_PRINTED = 4

_IDENTITY: Matrix = (1, 0, 0, 1, 0, 0)
_WITHOUT_INK = ("/Link", "/Popup", "/Screen")  # kinds of annotation that need no appearance


class PageContent:
    """A page's content and resources, to which forms can be added on top."""

    def __init__(self, source: SourcePage, media_box: tuple[float, ...]) -> None:
        self.resources = entries(entry(source.entries, "/Resources"))  # a copy, since pages may share theirs
        self._forms = entries(entry(self.resources, "/XObject"))
        self.resources["/XObject"] = self._forms
        self._names = (f"/Added{index}" for index in count())
        self._parts: list[bytes] = []
        content = source.content()
        if may_stop_viewer(content):
            # A viewer that gives up within a form continues after it, so the content goes into a form.
            form = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": media_box}
            original_resources = entries(entry(source.entries, "/Resources"))
            self.add(NewStream(form | {"/Resources": original_resources}, make_self_contained(content)))
        else:
            self._parts.append(make_self_contained(content))

    def add(self, form: Any, matrix: Matrix = _IDENTITY) -> None:
        """Draw a form on top, under a name that the page does not use yet."""
        name = next(name for name in self._names if name not in self._forms)
        self._forms[name] = form
        self._parts.append(f"q {format_operands(*matrix)} cm {name} Do Q\n".encode("ascii"))

    @property
    def content(self) -> bytes:
        return b"".join(self._parts)


class _AnnotationDrawing(NamedTuple):
    """What an annotation shows: a form that fills its rectangle, and perhaps a text that we have to lay out."""

    rect: Box
    form: Any  # None if the annotation has no appearance, and we cannot make one
    value: FieldValue | None = None


def flatten_page(file: PdfFile, source: SourcePage, page: PdfPage) -> NewStream:
    """Return a form XObject, in the file's coordinates, that shows all of a page except `field_texts`."""
    content = PageContent(source, page.media_box)
    for annotation in _printed_annotations(file, source):
        if annotation.form is None:
            warn(
                f"{quoted(page.path)} has a note or a stamp that holds no drawing of itself, so it is left out",
                code="pdf-annotation-left-out",
                path=page.path,
            )
        elif matrix := _placement_matrix(annotation.form, annotation.rect):
            content.add(annotation.form, matrix)
    form = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": page.media_box, "/Resources": content.resources}
    return NewStream(form | {"/Group": _transparency_group(source, content.resources)}, content.content)


@lru_cache(maxsize=4)
def field_texts(page: PdfPage) -> tuple[PlacedText, ...]:
    """Lay out the values that the file holds no drawing of. They belong on top of the result of `flatten_page`."""
    if not page.has_annotations:
        return ()
    with open_pdf_page(page) as (file, source):
        values = [annotation.value for annotation in _printed_annotations(file, source)]
    texts: list[PlacedText] = []
    for value in values:
        if value and value.text.strip():
            texts += lay_out_field_value(value, page)
    return tuple(texts)


def flattened_file(page: PdfPage) -> bytes:
    """Return a PDF that has only the flattened page, for a renderer."""
    with open_pdf_page(page) as (file, source):
        form = flatten_page(file, source, page)
        page_entries = {
            "/MediaBox": page.crop_box,
            "/Rotate": page.rotation,
            "/Resources": form.entries["/Resources"],
            "/Group": form.entries["/Group"],
            "/Contents": NewStream({}, form.data),
        }
        return new_file(page_entries, {"/OCProperties": unresolved(file.catalog, "/OCProperties")})


def _printed_annotations(file: PdfFile, source: SourcePage) -> list[_AnnotationDrawing]:
    """Return the annotations that a print of the page shows."""
    layers = Layers(file.catalog)
    drawings = []
    for annotation in map(resolved, elements(entry(source.entries, "/Annots"))):
        rect = read_box(entry(annotation, "/Rect"))
        if not _is_printed(annotation) or rect is None or not has_area(rect):
            continue
        if not layers.is_visible(entry(annotation, "/OC")):
            continue
        drawing = _drawing_of_annotation(annotation, rect, file.catalog)
        if drawing:
            drawings.append(drawing)
    return drawings


def _is_printed(annotation: Any) -> bool:
    """Return whether an annotation belongs on paper. Many programs set no flags at all on what they add to a page."""
    flags = entry(annotation, "/F")
    if flags is None:
        return not is_push_button(annotation)
    return int(number(flags)) & (_HIDDEN | _PRINTED) == _PRINTED


def _drawing_of_annotation(annotation: Any, rect: Box, catalog: Any) -> _AnnotationDrawing | None:
    """Return what an annotation shows, or None if it is meant to show nothing."""
    kind = entry(annotation, "/Subtype")
    acro_form = entry(catalog, "/AcroForm")
    normal_appearances = unresolved(entry(annotation, "/AP"), "/N")
    appearance = _current_appearance(annotation, normal_appearances)
    if kind in ("/Widget", "/FreeText"):
        value = read_field_value(annotation, rect, acro_form)
        if normal_appearances is None or is_outdated(appearance, annotation, value, acro_form):
            form = widget_appearance(annotation, rect, is_checked=is_checked(annotation))
            return _AnnotationDrawing(rect, form, value)
    if appearance is not None:
        return _AnnotationDrawing(rect, _complete_appearance(appearance, rect, entry(acro_form, "/DR", {})))
    if normal_appearances is not None or kind in _WITHOUT_INK:
        return None
    return _AnnotationDrawing(rect, markup_appearance(annotation, rect))


def _current_appearance(annotation: Any, normal_appearances: Any) -> Any:
    """Return the stream that shows the annotation in its present state, or None if it has none."""
    if normal_appearances is None or is_stream(normal_appearances):
        return normal_appearances
    # An annotation such as a check box has a dictionary with one stream for each state.
    state = entry(annotation, "/AS", default=inherited(annotation, "/V", default="/Off"))
    appearance = unresolved(resolved(normal_appearances), state)
    return appearance if is_stream(appearance) else None


def _complete_appearance(appearance: Any, rect: Box, default_resources: Any) -> Any:
    """Give an appearance the entries that viewers do without, but that a form XObject needs."""
    stream = resolved(appearance)
    left, bottom, right, top = rect
    form_box = [0, 0, right - left, top - bottom]
    defaults = {"/Subtype": "/Form", "/BBox": form_box, "/Resources": default_resources}
    dict.update(stream, {key: value for key, value in defaults.items() if entry(stream, key) is None})
    return appearance


def _placement_matrix(form: Any, rect: Box) -> Matrix | None:
    """Return the matrix that makes an appearance fill its annotation's rectangle (12.5.5), if it has an area."""
    if isinstance(form, NewStream):  # the appearances that we make are already in the page's coordinates
        return _IDENTITY
    form_box = read_box(entry(resolved(form), "/BBox")) or (0, 0, 0, 0)
    values = number_array(entry(resolved(form), "/Matrix"))
    a, b, c, d, e, f = values if len(values) == len(_IDENTITY) else _IDENTITY
    min_x, min_y, max_x, max_y = transform_rect(Rect(*form_box), (a, b, c, d, e, f))
    if min_x == max_x or min_y == max_y:
        return None
    left, bottom, right, top = rect
    x_scale = (right - left) / (max_x - min_x)
    y_scale = (top - bottom) / (max_y - min_y)
    return x_scale, 0, 0, y_scale, left - x_scale * min_x, bottom - y_scale * min_y


def _transparency_group(source: SourcePage, resources: Any) -> dict[str, Any] | None:
    """Return the transparency group that a page needs as a form. Viewers draw thin lines worse within one."""
    page_group = entries(entry(source.entries, "/Group"))
    dictionaries = list(dictionaries_within(resources))
    if any(map(_has_blend_mode, dictionaries)):
        # A page is blended in isolation, and only then put on the paper (11.4.7).
        return page_group | {"/S": "/Transparency", "/I": True}
    return page_group if page_group and any(map(_is_translucent, dictionaries)) else None


def _has_blend_mode(dictionary: Any) -> bool:
    """Return whether a graphics state blends in another way than the normal one."""
    return any(resolved(mode) not in ("/Normal", "/Compatible") for mode in elements(entry(dictionary, "/BM")))


def _is_translucent(dictionary: Any) -> bool:
    """Return whether a graphics state or an image lets what is below it show through."""
    has_mask = entry(dictionary, "/SMask", "/None") != "/None" or number(entry(dictionary, "/SMaskInData")) > 0
    return has_mask or any(number(entry(dictionary, key), default=1) < 1 for key in ("/ca", "/CA"))
