"""Helpers that every stage may use: errors, checks of arguments, files, images, consoles and escaping."""
