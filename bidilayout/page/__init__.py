"""Blocks and pictures, placed on a ground. A page is the only thing that outputs draw."""
