"""The last few results, so that several outputs of one network share one calculation."""

from collections import OrderedDict
from collections.abc import Callable
from threading import Lock
from typing import ClassVar, Generic, TypeVar

T = TypeVar("T")


class Memory(Generic[T]):
    """Keeps at most `most` results, whose `size`s add up to no more than `room`."""

    _all: ClassVar[list[Callable[[], None]]] = []

    def __init__(self, most: int, room: int = 0, size: Callable[[T], int] = lambda _: 0) -> None:
        self._most, self._room, self._size = most, room, size
        self._kept: OrderedDict[bytes, T] = OrderedDict()
        self._lock = Lock()
        self._all.append(self._kept.clear)

    def recall(self, key: bytes, make: Callable[[], T]) -> T:
        with self._lock:
            result = self._kept.pop(key, None)
        result = make() if result is None else result
        with self._lock:
            kept = self._kept
            kept[key] = result
            while len(kept) > self._most or sum(map(self._size, kept.values())) > self._room:
                kept.popitem(last=False)
        return result


def forget() -> None:
    """Drop every remembered result."""
    for clear in Memory._all:
        clear()
