"""A variable with a misspelt name has no effect, which `check` points out."""

import difflib
import os
from typing import Any

from django.core import checks

from .declared import ALL


def misspelt_names(**_: Any) -> list[checks.Warning]:
    known = [variable.name for variable in ALL]
    unknown = sorted(name for name in os.environ if name.startswith("EXDATE") and name not in known)
    return [
        checks.Warning(f"{name} is no setting of Exdate. Did you mean {meant}?", id="exdate.W001")
        for name in unknown
        for meant in difflib.get_close_matches(name, known, n=1, cutoff=0.85)
    ]
