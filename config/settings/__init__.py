"""Settings. Each one that an operator may change is declared in config/environment/declared.py."""

from .background import *  # noqa: F403
from .base import *  # noqa: F403
from .security import *  # noqa: F403
