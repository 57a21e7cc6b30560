import pytest


@pytest.fixture
def batch(cli, tmp_path):
    """A function that saves a table and runs `bidilayout batch` on it. Its result also has the output `folder`."""

    def run(data, *arguments, name="in.csv", folder="out"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        worker_flags = [] if {"--workers", "--scheduler"} & set(arguments) else ["--workers", 1]
        result = cli("batch", tmp_path / name, "-o", tmp_path / folder, *arguments, *worker_flags)
        result.folder = tmp_path / folder
        return result

    return run
