"""A command's progress as a bar for each stage, on standard error."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count
from typing import Any

from .reporting import Headway, watching

_LABEL_WIDTH = 28


class _Bars(ExitStack):
    def __init__(self, stream: Any) -> None:
        super().__init__()
        self._stream, self._stage = stream, ""
        self._bar: Any = None

    def show(self, headway: Headway) -> None:
        import click  # late, to spare a command that draws nothing the import

        if headway.stage != self._stage:
            self.close()
            bar: Any = click.progressbar(
                count() if headway.total is None else range(headway.total),
                label=headway.stage.ljust(_LABEL_WIDTH),
                file=self._stream,
                width=24,
                show_eta=False,
                item_show_func=lambda shown: shown,
                show_percent=False,
            )
            self._stage, self._bar = headway.stage, self.enter_context(bar)
        self._bar.update(headway.done - self._bar.pos, headway.figures)


@contextmanager
def on_the_terminal(stderr: Any, verbosity: int) -> Iterator[None]:
    """`stderr` is the command's. Nothing is written to a pipe or a file, or at verbosity 0."""
    if not (verbosity and stderr.isatty()):
        yield
        return
    # Django's wrapper would end each write with a new line, and colour it as an error.
    with _Bars(stderr._out) as bars, watching(bars.show):
        yield
