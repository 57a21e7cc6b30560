"""The public function `flowable`. It imports ReportLab only when it is called."""

from typing import Any, Unpack

from ..block.building import build_block_of_content, check_text_for_later
from ..request.content import Text, flatten
from ..request.keywords import expand_options_in_signature
from ..request.options import LayoutOptions, resolve_options
from ..support.errors import InvalidValueError


@expand_options_in_signature
def flowable(text: Text, **options: Unpack[LayoutOptions]) -> Any:
    """Return the text as a flowable, for a ReportLab story or a table's cell.

    The text wraps to the width of its frame or cell, and splits across frames. With a `height`, a region, shrinking or
    an ellipsis, it is not split. One pixel equals 1pt, and a length may also be a string with a unit, such as "80mm".
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        width: The width of the box, in points. Default: None, for the width of the frame or the cell.
        {options}

    Returns:
        A `reportlab.platypus.Flowable`. It fills its cell, so align it with `align` and not with the table's ALIGN.

    Raises:
        InvalidValueError: ReportLab is not installed, the text is vertical, or `overflow` is "flow".
        Error: The text or an option cannot be used, as in `layout`.

    Example:
        >>> import bidilayout as bl
        >>> from reportlab.platypus import SimpleDocTemplate
        >>> text = "شاي أخضر بالنعناع"
        >>> SimpleDocTemplate("report.pdf").build([bl.flowable(text, size=11)])
    """
    try:
        from ..integrations.reportlab_flowable import TextFlowable
    except ImportError:
        raise InvalidValueError(
            "flowable needs the extra bidilayout[reportlab] (pip install reportlab)",
            code="missing-extra",
            details={"extra": "reportlab"},
        ) from None
    resolved = resolve_options(options)
    if resolved.vertical:
        raise InvalidValueError(
            "a flowable's lines follow each other downward, so it cannot hold vertical text", key="writing_mode"
        )
    if resolved.overflow == "flow":
        raise InvalidValueError(
            'a flowable continues in the next frame by itself; leave out overflow="flow" and height', key="overflow"
        )
    content = flatten(text, resolved)
    # With these options, the warnings and errors depend on the lines, and the caller should get them now.
    if resolved.overflow != "visible" or resolved.hyphenate or resolved.region is not None:
        return TextFlowable(build_block_of_content(content, resolved, report=True), resolved.width)
    return TextFlowable(check_text_for_later(content, resolved), resolved.width)
