"""Pixels, SVG, PDF and JSON. These read a finished page, and never lay out."""
