class Refusal(Exception):
    """An action that was not carried out. The message says what is wrong and what to do."""


class NotAllowed(Refusal):
    """The actor's roles do not include this action."""


class InvalidRecord(Refusal):
    """A record that breaks a rule. `problems` maps each field to its messages."""

    def __init__(self, problems: dict[str, list[str]]) -> None:
        self.problems = problems
        lines = [
            message if field == "__all__" else f"{field}: {message}"
            for field, messages in problems.items()
            for message in messages
        ]
        super().__init__(" ".join(lines))
