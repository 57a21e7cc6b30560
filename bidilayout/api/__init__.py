"""The public doors: layout, render, wrap and Layout."""
