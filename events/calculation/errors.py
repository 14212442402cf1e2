class InvalidInput(ValueError):
    """An input from which no adjustment can be calculated. `field` is its path in the request."""

    def __init__(self, field: str, reason: str) -> None:
        super().__init__(field, reason)
        self.field = field
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.field}: {self.reason}" if self.field else self.reason

    def within(self, parent: str) -> "InvalidInput":
        """The same refusal, seen from the object that holds the field."""
        joint = "." if self.field and not self.field.startswith("[") else ""
        return type(self)(f"{parent}{joint}{self.field}", self.reason)


class UnknownRule(InvalidInput):
    """The input may be right, but what the venue does with it is not known."""
