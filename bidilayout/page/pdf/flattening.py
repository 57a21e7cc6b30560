"""A page and its annotations as one drawing. PDF output embeds it, and pixels are rendered from it."""

from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

from ...support.errors import warn
from ...support.escaping import quoted
from ..model import PlacedText
from .annotation_shapes import markup_appearance, widget_appearance
from .content_streams import may_stop_viewer, self_contained
from .copying import new_file, operands
from .form_fields import FieldValue, field_value, is_checked, is_outdated, is_push_button, laid_out
from .layers import Layers
from .lookup import (
    Box,
    NewStream,
    dictionaries_within,
    elements,
    entries,
    entry,
    inherited,
    is_stream,
    number,
    number_array,
    read_box,
    resolved,
    unresolved,
)
from .opening import PdfFile, SourcePage, open_pdf_page
from .page_info import PdfPage

_HIDDEN, _PRINTED = 2, 4  # flags of an annotation
_WITHOUT_INK = ("/Link", "/Popup", "/Screen")


class PageContent:
    """A page's content and resources, to which forms can be added on top."""

    def __init__(self, source: SourcePage, media: tuple[float, ...]) -> None:
        self.resources = entries(entry(source.entries, "/Resources"))  # a copy, since pages may share theirs
        self._forms = entries(entry(self.resources, "/XObject"))
        self.resources["/XObject"] = self._forms
        self._names = (f"/Added{index}" for index in count())
        self._parts: list[bytes] = []
        content = source.content()
        if may_stop_viewer(content):
            # A viewer that gives up within a form goes on after it.
            form = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": media}
            own_resources = entries(entry(source.entries, "/Resources"))
            self.add(NewStream(form | {"/Resources": own_resources}, self_contained(content)))
        else:
            self._parts.append(self_contained(content))

    def add(self, form: Any, matrix: tuple[float, ...] = (1, 0, 0, 1, 0, 0)) -> None:
        name = next(name for name in self._names if name not in self._forms)
        self._forms[name] = form
        self._parts.append(f"q {operands(*matrix)} cm {name} Do Q\n".encode("ascii"))

    @property
    def content(self) -> bytes:
        return b"".join(self._parts)


class _Annotation(NamedTuple):
    """What is shown of an annotation: a form that fills its rectangle, and a text that we have to set."""

    rect: Box
    form: Any
    value: FieldValue | None = None


def flatten_page(file: PdfFile, source: SourcePage, page: PdfPage) -> NewStream:
    """Return a form XObject, in the file's own coordinates, that shows all of a page except `field_texts`."""
    drawing = PageContent(source, page.media_box)
    for annotation in _annotations(file, source):
        if annotation.form is None:
            warn(
                f"{quoted(page.path)} has a note or a stamp that holds no drawing of itself, so it is left out",
                code="pdf-annotation-left-out",
                path=page.path,
            )
        elif matrix := _placement(annotation.form, annotation.rect):
            drawing.add(annotation.form, matrix)
    form = {"/Type": "/XObject", "/Subtype": "/Form", "/BBox": page.media_box, "/Resources": drawing.resources}
    return NewStream(form | {"/Group": _group(source, drawing.resources)}, drawing.content)


@lru_cache(maxsize=4)
def field_texts(page: PdfPage) -> tuple[PlacedText, ...]:
    """Lay out the values that the file holds no drawing of. They belong on top of `flattened`."""
    with open_pdf_page(page) as (file, source):
        values = [annotation.value for annotation in _annotations(file, source)]
    return tuple(text for value in values if value and value.text.strip() for text in laid_out(value, page))


def flattened_file(page: PdfPage) -> bytes:
    """Return a PDF that has only the flattened page, for a renderer."""
    with open_pdf_page(page) as (file, source):
        form = flatten_page(file, source, page)
        leaf = {
            "/MediaBox": page.crop_box,
            "/Rotate": page.rotation,
            "/Resources": form.entries["/Resources"],
            "/Group": form.entries["/Group"],
            "/Contents": NewStream({}, form.data),
        }
        return new_file(leaf, {"/OCProperties": unresolved(file.catalog, "/OCProperties")})


def _annotations(file: PdfFile, source: SourcePage) -> list[_Annotation]:
    """Return the annotations that a print of the page shows."""
    layers = Layers(file.catalog)
    found = []
    for annotation in map(resolved, elements(entry(source.entries, "/Annots"))):
        rect = read_box(entry(annotation, "/Rect"))
        if not _is_printed(annotation) or rect is None or rect[0] == rect[2] or rect[1] == rect[3]:
            continue
        if layers.is_shown(entry(annotation, "/OC")) and (shown := _shown(annotation, rect, file.catalog)):
            found.append(shown)
    return found


def _is_printed(annotation: Any) -> bool:
    """Tell whether an annotation belongs on paper. Many programs set no flags at all on what they add to a page."""
    flags = entry(annotation, "/F")
    if flags is None:
        return not is_push_button(annotation)
    return int(number(flags)) & (_HIDDEN | _PRINTED) == _PRINTED


def _shown(annotation: Any, rect: Box, catalog: Any) -> _Annotation | None:
    kind = entry(annotation, "/Subtype")
    form = entry(catalog, "/AcroForm")
    normal = unresolved(entry(annotation, "/AP"), "/N")
    appearance = normal
    if normal is not None and not is_stream(normal):  # there is one for each state
        appearance = unresolved(resolved(normal), entry(annotation, "/AS", inherited(annotation, "/V", "/Off")))
    if not is_stream(appearance):
        appearance = None
    if kind in ("/Widget", "/FreeText"):
        value = field_value(annotation, rect, form)
        if normal is None or is_outdated(appearance, annotation, value, form):
            return _Annotation(rect, widget_appearance(annotation, rect, is_checked(annotation)), value)
    if appearance is not None:
        return _Annotation(rect, _completed(appearance, rect, entry(form, "/DR", {})))
    if normal is not None or kind in _WITHOUT_INK:
        return None
    return _Annotation(rect, markup_appearance(annotation, rect))


def _completed(appearance: Any, rect: Box, default_resources: Any) -> Any:
    """Give an appearance the entries that viewers do without, but that a form XObject needs."""
    stream = resolved(appearance)
    size = [0, 0, rect[2] - rect[0], rect[3] - rect[1]]
    defaults = {"/Subtype": "/Form", "/BBox": size, "/Resources": default_resources}
    dict.update(stream, {key: value for key, value in defaults.items() if entry(stream, key) is None})
    return appearance


def _placement(form: Any, rect: Box) -> tuple[float, ...] | None:
    """Return the matrix that makes an appearance fill its annotation's rectangle (12.5.5), if it has an area."""
    if isinstance(form, NewStream):  # ours are drawn in place
        return 1, 0, 0, 1, 0, 0
    bounds = read_box(entry(resolved(form), "/BBox")) or (0, 0, 0, 0)
    matrix = number_array(entry(resolved(form), "/Matrix"))
    a, b, c, d, e, f = matrix if len(matrix) == 6 else (1, 0, 0, 1, 0, 0)
    xs = [a * x + c * y + e for x in bounds[::2] for y in bounds[1::2]]
    ys = [b * x + d * y + f for x in bounds[::2] for y in bounds[1::2]]
    if max(xs) == min(xs) or max(ys) == min(ys):
        return None
    across = (rect[2] - rect[0]) / (max(xs) - min(xs))
    up = (rect[3] - rect[1]) / (max(ys) - min(ys))
    return across, 0, 0, up, rect[0] - across * min(xs), rect[1] - up * min(ys)


def _group(source: SourcePage, resources: Any) -> dict[str, Any] | None:
    """Return the transparency group that a page needs as a form. Viewers draw thin lines worse within one."""
    own = entries(entry(source.entries, "/Group"))
    settings = list(dictionaries_within(resources))
    if any(map(_has_blend_mode, settings)):
        # A page is blended on its own, and only then laid on the paper (ISO 32000, 11.4.7).
        return own | {"/S": "/Transparency", "/I": True}
    return own if own and any(map(_is_translucent, settings)) else None


def _has_blend_mode(settings: Any) -> bool:
    return any(resolved(mode) not in ("/Normal", "/Compatible") for mode in elements(entry(settings, "/BM")))


def _is_translucent(settings: Any) -> bool:
    """Tell whether a graphics state or an image lets what is below it show through."""
    has_mask = entry(settings, "/SMask", "/None") != "/None" or number(entry(settings, "/SMaskInData")) > 0
    return has_mask or any(number(entry(settings, key), 1) < 1 for key in ("/ca", "/CA"))
