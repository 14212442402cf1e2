"""Every second factor can be read with the keys that are set."""

from collections.abc import Iterator

from ..accounts.encryption import ADVICE, unreadable_logins


def unreadable_second_factors() -> Iterator[str]:
    for name in unreadable_logins():
        yield f"The second factor of {name} cannot be decrypted. {ADVICE}"
