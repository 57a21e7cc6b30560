"""Many texts at once, on any executor."""

from .jobs import Rendered
from .pipeline import render_many
from .writing import BatchSummary, write_batch

__all__ = ["BatchSummary", "Rendered", "render_many", "write_batch"]
