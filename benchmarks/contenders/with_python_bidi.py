"""python-bidi has the algorithm twice: in Python, and in Rust."""

import bidi
from bidi import algorithm
from common import each


def order():
    return each(algorithm.get_display)


def order_in_rust():
    return each(bidi.get_display)
