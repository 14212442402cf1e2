"""How is Exdate set up and started?"""

from typing import Any


def __getattr__(name: str) -> Any:
    """The Celery app is imported on demand, since `calculate` starts without it."""
    if name != "celery_app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .celery import app

    return app
