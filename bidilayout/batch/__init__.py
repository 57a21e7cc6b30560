"""Many texts at once, on any executor."""

from .folder import BatchSummary, write_batch
from .jobs import Rendered
from .pipeline import render_many

__all__ = ["BatchSummary", "Rendered", "render_many", "write_batch"]
