import pytest


@pytest.fixture
def batch(cli, tmp_path):
    def run(data, *arguments, name="in.csv", folder="out"):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        where = [] if {"--workers", "--scheduler"} & set(arguments) else ["--workers", 1]
        result = cli("batch", tmp_path / name, "-o", tmp_path / folder, *arguments, *where)
        result.folder = tmp_path / folder
        return result

    return run
