"""Rendering many texts or cards at once, on any executor.

A row of a batch goes through these modules:
1. row_reader.py converts a row of a table to a job. From Python, the caller passes jobs directly.
2. config.py adds the options of the whole batch and a file name, which gives a `Task` (tasks.py).
3. scheduling.py sends the tasks to the workers, and collects their outcomes in order.
4. row_rendering.py runs in a worker. It makes a task's images and their metadata, which gives a `Rendered`.
5. output_folder.py stores the outcomes. combined_pdf.py puts all rows into one PDF.

entry_points.py has the public functions, which connect these steps.
"""

from .entry_points import BatchSummary, render_many, write_batch
from .tasks import Rendered

__all__ = ["BatchSummary", "Rendered", "render_many", "write_batch"]
