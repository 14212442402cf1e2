"""What a request gets while the code is newer than the database."""

import logging

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin

from config.hosts import MONITORING_PATHS
from contracts.db.schema import NotMigrated, needs_migrate

logger = logging.getLogger(__name__)
_MESSAGE = "The database is of an older version. The operator needs to run `exdate migrate`."


class NeedsMigrateMiddleware(MiddlewareMixin):
    """Stands before every middleware that reads the database."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        # The health check and the metrics ask for themselves, with a time limit.
        if request.path_info in MONITORING_PATHS or not needs_migrate():
            return None
        logger.error("%s", NotMigrated())
        response = _refusal(request)
        response["Retry-After"] = "60"
        add_never_cache_headers(response)
        return response


def _refusal(request: HttpRequest) -> HttpResponse:
    if request.path_info.startswith("/api/"):
        return JsonResponse({"errors": [{"field": None, "code": "needs_migrate", "message": _MESSAGE}]}, status=503)
    with translation.override(translation.get_language_from_request(request)):
        # Without the request, because the context processors read the database.
        return HttpResponse(render_to_string("503.html"), status=503)
