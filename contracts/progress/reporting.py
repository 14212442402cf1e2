"""Long work reports how far it is, without knowing who watches. If nobody does, a report costs next to nothing."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")


class Headway(NamedTuple):
    stage: str  # a few words of plain ASCII, such as "Checking the rows"
    done: int
    total: int | None  # None while it is not known

    @property
    def figures(self) -> str:
        return f"{self.done:,}" if self.total is None else f"{self.done:,} of {self.total:,}"

    @property
    def sentence(self) -> str:
        return f"{self.stage}: {self.figures}"


Watcher = Callable[[Headway], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Of several, the innermost alone is told."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(stage: str, done: int, total: int | None) -> None:
    if watcher := _watcher.get():
        watcher(Headway(stage, done, total))


def tracked(stage: str, items: Iterable[Item], total: int | None = None) -> Iterator[Item]:
    """The items, each of which counts as done when the next is asked for."""
    if total is None and isinstance(items, Collection):
        total = len(items)
    if total != 0:
        report(stage, 0, total)
    for done, item in enumerate(items, 1):
        yield item
        report(stage, done, total)
