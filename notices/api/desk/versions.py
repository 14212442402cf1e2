"""A changeable record's ETag, and the `If-Match` that keeps a `PATCH` from undoing someone else's change.

The tag has two parts. `If-None-Match` goes by the whole, so it sees what background work has changed in the answer.
`If-Match` goes by the first, the last change that a person made, so background work does not make a call stale.
"""

import hashlib
import json
import re
from collections.abc import Collection
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from rest_framework.response import Response

from contracts.services.versions import ChangedMeanwhile, changed_since, version_of

IF_MATCH = OpenApiParameter(
    "If-Match", str, OpenApiParameter.HEADER, description="The ETag that you read. If it is stale, the answer is 412."
)


def tagged(response: Response, version: int) -> Response:
    digest = hashlib.sha256(json.dumps(response.data, default=str).encode()).hexdigest()[:24]
    response["ETag"] = f'"{version}-{digest}"'
    return response


def refuse_stale(request: Any, subjects: Collection[str]) -> None:
    """Call this under the lock that the change takes."""
    header = request.headers.get("If-Match", "*").strip()
    versions = [int(version) for version in re.findall(r"(?<![\w-])(\d{1,17})-[0-9a-f]{24}\b", header)]
    if header == "*" or version_of(subjects) in versions:
        return
    refusal = changed_since(subjects, max(versions)) if versions else None
    raise refusal or ChangedMeanwhile("Nothing is saved, because `If-Match` is not this record's ETag. Read it again.")
