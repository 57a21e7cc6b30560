"""The hook that tells PyInstaller what to pack into a frozen program. An entry point in pyproject.toml leads here."""

import os


def hook_folders() -> list[str]:
    """Return the folders in which PyInstaller looks for our hook."""
    return [os.path.dirname(__file__)]
