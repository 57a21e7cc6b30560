"""Errors, checks of values, atomic files and escaping."""
