"""From drawing steps to SVG and PDF."""
