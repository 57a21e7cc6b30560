"""A font from `bidilayout.truetype` can be used in a batch."""

from concurrent.futures import ProcessPoolExecutor

import pytest

import bidilayout as bl


def test_the_options_of_a_truetype_font_reach_other_processes_and_count_on_resuming(dejavu, tmp_path):
    font = bl.truetype(dejavu, 30, letter_spacing=4)
    with ProcessPoolExecutor(1) as executor:
        bl.write_batch(["abc"], tmp_path, executor=executor, font=font)
    [expected] = bl.render_many(["abc"], font=dejavu, size=30, letter_spacing=4)
    assert (tmp_path / expected.file_name).read_bytes() == expected.data
    with pytest.raises(bl.InvalidValueError, match="cannot resume"):
        bl.write_batch(["abc"], tmp_path, resume=True, font=bl.truetype(dejavu, 30))
