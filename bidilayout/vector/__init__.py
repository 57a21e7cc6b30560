"""Writes pages as vector graphics. `svg/` and `pdf/` each hold one writer, and `common.py` what both need."""
