"""From drawing steps to pixels: masks, strokes, compositing and image files."""
