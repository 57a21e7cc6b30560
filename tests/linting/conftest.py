import pytest


@pytest.fixture(autouse=True)
def in_temporary_folder(tmp_path, monkeypatch):
    """Run each test in an empty folder, so that it can name its files by short relative paths."""
    monkeypatch.chdir(tmp_path)
