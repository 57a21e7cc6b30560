"""The cache of glyph masks stays within its budget, and does not change what is drawn."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

import bidilayout as bl
from bidilayout.raster import strikes

from ..helpers import BEH, PIECES, alpha


def cached_mask_bytes():
    masks = [mask for strike in strikes.cache.strikes.values() for mask in strike.masks.values() if mask]
    return sum(planes.size for *_, planes in masks)


def test_masks_cut_from_slices_agree_with_masks_drawn_for_one_phase(monkeypatch):
    layout = bl.layout(f"office {BEH} é", size=31, letter_spacing=2)
    sliced = alpha(layout)
    monkeypatch.setattr(strikes, "LARGEST_SLICED_SIZE", 0)
    monkeypatch.setattr(strikes, "cache", strikes.StrikeCache())
    difference = np.abs(alpha(layout) - sliced)
    # They are not identical, because curves are divided into lines at another scale.
    assert difference.max() <= 16
    assert difference[sliced > 0].mean() < 2


def test_the_glyph_cache_is_bounded(monkeypatch):
    budget = 300_000
    monkeypatch.setattr(strikes, "CACHE_BYTES", budget)
    expected = alpha(bl.layout("abc"))
    for size in range(10, 80):
        bl.render("abcdefgh", size=size)
        assert cached_mask_bytes() <= 2 * budget
    assert np.array_equal(alpha(bl.layout("abc")), expected)


def test_threads_get_the_same_pixels_as_a_single_thread(monkeypatch):
    monkeypatch.setattr(strikes, "CACHE_BYTES", 2_000_000)  # so that the cache is emptied while other threads read it
    texts = [" ".join(PIECES[first:27] + PIECES[:first]) * 2 for first in range(24)] * 2

    def render_pixels(index):
        weight = 700 if index % 2 else 400
        return bl.render(texts[index], width=300, size=15 + index % 4, weight=weight).tobytes()

    indices = range(len(texts))
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(render_pixels, indices)) == list(map(render_pixels, indices))
