"""Chance that is the same on every machine.

Python and numpy are both free to change how a seed becomes a choice. A student's data must not
change between their laptop and the grader, so every choice here is read from SHA-256.
"""

import functools
import hashlib
from collections.abc import Iterable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


class Dice:
    def __init__(self, seed: str) -> None:
        self._seed = seed.encode("utf-8", "backslashreplace")
        self._throws = 0

    def below(self, limit: int) -> int:
        self._throws += 1
        digest = hashlib.sha256(b"%d:%s" % (self._throws, self._seed)).digest()
        return int.from_bytes(digest, "big") % limit

    def one_of(self, items: Sequence[Item]) -> Item:
        return items[self.below(len(items))]

    def some_of(self, items: Iterable[Item], count: int) -> list[Item]:
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in range(count)]

    def counts(self, how_many: int, *, most: int, total: int) -> list[int]:
        """Numbers from 1 to `most` whose sum is at most `total`. Every such list is as likely."""
        rank = self.below(_lists(how_many, most, total))
        chosen = []
        for left in reversed(range(how_many)):
            count = 1
            while rank >= (ways := _lists(left, most, total - count)):
                rank, count = rank - ways, count + 1
            chosen.append(count)
            total -= count
        return chosen


@functools.cache
def _lists(how_many: int, most: int, total: int) -> int:
    if total < how_many:
        return 0
    if how_many == 0:
        return 1
    return sum(_lists(how_many - 1, most, total - count) for count in range(1, most + 1))
