"""Cards and certificates: a template, filled in for each row."""
