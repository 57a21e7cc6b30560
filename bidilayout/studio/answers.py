"""The forms in which errors, warnings and images are sent to the studio's page."""

import base64
import contextlib
from collections.abc import Iterator
from typing import Any

from ..support.errors import Error, Message, fields_of


@contextlib.contextmanager
def errors_at_field(field_name: str) -> Iterator[None]:
    """Give errors the name of a form field as their key, so that the page shows them beside that field."""
    try:
        yield
    except Error as error:
        error.key = field_name
        raise


def message_as_dict(message: Message) -> dict[str, Any]:
    """Return an error or a warning as the page gets it: its message, its code and its fields."""
    return {"message": str(message), **fields_of(message)}


def png_data_url(png: bytes) -> str:
    """Return a URL that holds the PNG file itself, so that the page needs no second request for the image."""
    return "data:image/png;base64," + base64.b64encode(png).decode()
