"""A place in one of the API's lists, as clients are given it."""

import base64


def cursor_of(key: int) -> str:
    return base64.urlsafe_b64encode(f"k{key}".encode()).decode().rstrip("=")
