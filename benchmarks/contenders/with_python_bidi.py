"""python-bidi has the algorithm twice: in Python, and in Rust."""

import arabic_reshaper
import bidi
from bidi import algorithm
from common import each


def order():
    return each(algorithm.get_display)


def order_in_rust():
    return each(bidi.get_display)


def display():
    return each(lambda text: bidi.algorithm.get_display(arabic_reshaper.reshape(text)))


def display_in_rust():
    return each(lambda text: bidi.get_display(arabic_reshaper.reshape(text)))
