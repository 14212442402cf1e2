from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from .models import Operator


def operator(request: HttpRequest) -> dict[str, Any]:
    return {"operator": SimpleLazyObject(Operator.current), "notices_are_public": settings.PUBLIC_NOTICES}
