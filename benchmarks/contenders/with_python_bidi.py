"""The jobs of compare.py, done with python-bidi, which has the algorithm twice: in Python and in Rust.

Each public function sets up one job, and returns a function that does that job for a list of texts.
"""

import arabic_reshaper
import bidi
from bidi import algorithm
from common import for_each_text


def order():
    return for_each_text(algorithm.get_display)


def order_in_rust():
    return for_each_text(bidi.get_display)


def display():
    return for_each_text(lambda text: bidi.algorithm.get_display(arabic_reshaper.reshape(text)))


def display_in_rust():
    return for_each_text(lambda text: bidi.get_display(arabic_reshaper.reshape(text)))
