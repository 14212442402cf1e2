"""One environment variable, and the refusal to start with a bad one."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, NoReturn, TypeVar

import environ

Value = TypeVar("Value")


class BadValue(Exception):
    """Its message continues the sentence "Set NAME to …", and quotes nothing of the value."""


@dataclass(frozen=True)
class Variable(Generic[Value]):
    name: str
    read: Callable[[str], Value]
    default: Value
    meaning: str
    default_in_words: str = ""
    is_secret: bool = False

    @property
    def text(self) -> str:
        text: str = environ.Env().str(self.name, "")
        return text

    @property
    def value(self) -> Value:
        """Blank means the default."""
        return self.read(self.text) if self.text.strip() else self.default

    def problem(self) -> str | None:
        try:
            self.value  # noqa: B018
        except BadValue as wanted:
            quotes_it = not self.is_secret and "@" not in self.text and self.text.isprintable()
            return f"Set {self.name} to {wanted}" + (f", not “{self.text[:80]}”." if quotes_it else ".")
        return None

    def manual_row(self) -> str:
        return f"| `{self.name}` | {self.default_in_words or f'`{str(self.default).lower()}`'} | {self.meaning} |"


def refuse_to_start(problems: Iterable[str], where: str = "") -> NoReturn:
    # Django's commands swallow ImproperlyConfigured from the settings, and then fail with another message.
    raise SystemExit("\n".join(f"Exdate cannot start{where}. {problem}" for problem in problems))


def check_all(variables: Iterable[Variable[Any]]) -> None:
    if problems := [problem for variable in variables if (problem := variable.problem())]:
        refuse_to_start(problems)
