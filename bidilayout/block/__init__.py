"""The result of laying out: lines, runs and glyphs, and their geometry."""
