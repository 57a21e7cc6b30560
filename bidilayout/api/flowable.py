"""A text for ReportLab's Platypus, which is imported only when one is asked for."""

from typing import Any, Unpack

from ..request.content import Text
from ..request.keywords import spelled_out
from ..request.options import LayoutOptions
from ..support.errors import InvalidValueError
from .functions import block_of


@spelled_out
def flowable(text: Text, **options: Unpack[LayoutOptions]) -> Any:
    """For a ReportLab story or a table's cell. It takes the width that it is given, and splits across frames."""
    try:
        from .reportlab_flowable import TextFlowable
    except ImportError:
        raise InvalidValueError("flowable needs the extra bidilayout[reportlab] (pip install reportlab)") from None
    block = block_of(text, options)
    if block.options.vertical:
        raise InvalidValueError("a flowable's lines follow each other downward, so it cannot hold vertical text")
    if block.options.overflow == "flow":
        raise InvalidValueError('a flowable goes on in the next frame by itself; leave out overflow="flow" and height')
    return TextFlowable(block, block.options.width)
