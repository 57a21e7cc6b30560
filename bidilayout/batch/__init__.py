"""Many texts at once, on any executor."""

from .entry_points import BatchSummary, write_batch
from .scheduling import render_many
from .tasks import Rendered

__all__ = ["BatchSummary", "Rendered", "render_many", "write_batch"]
