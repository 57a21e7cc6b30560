"""Strings for renderers that know no bidi. Knows no font."""
