import numpy as np
import pytest
from PIL import Image


@pytest.fixture
def render_pixels(cli, tmp_path):
    """Return a function that runs `bidilayout render`, checks that it succeeds silently, and returns the pixels."""

    def render(*arguments, **keywords):
        result = cli("render", *arguments, "-o", tmp_path / "out.png", **keywords)
        assert (result.status, result.err) == (0, "")
        return np.asarray(Image.open(tmp_path / "out.png"))

    return render
