"""Users' files: encodings, tables and written values."""
