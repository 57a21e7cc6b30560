"""Finding and mending what will be shown wrongly in a program's strings."""

from .findings import Finding, lint

__all__ = ["Finding", "lint"]
