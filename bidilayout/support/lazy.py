"""A decorator for an attribute that is computed when it is first used."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")


class lazy(Generic[_Value]):
    """A replacement for `functools.cached_property`, which before Python 3.12 makes all threads share one slow lock.

    The value is stored in the instance's `__dict__`, where Python finds it from then on without calling `__get__`.
    """

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute
        self._name = compute.__name__
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: object = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        # If two threads compute the value at once, `setdefault` gives both of them the same one.
        value: _Value = instance.__dict__.setdefault(self._name, self._compute(instance))
        return value
