"""Production never serves the demo, whose passwords lie in files and whose notices are specimens."""

from django.conf import settings
from django.core.management.base import CommandError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from config.hosts import MONITORING_PATHS
from contracts.models import Operator

REFUSAL = (
    "The demo does not run in production. Give production an empty database of its own, "
    "or set EXDATE_PRODUCTION=false to try the demo."
)


def refuse_in_production() -> None:
    if settings.PRODUCTION:
        raise CommandError(REFUSAL)


class NoDemoMiddleware(MiddlewareMixin):
    """For a database that the demo was loaded into beforehand. gunicorn runs no command that could refuse it."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        # The health check and the metrics have to answer while the database is down.
        if settings.PRODUCTION and request.path_info not in MONITORING_PATHS and Operator.current().is_demo:
            return HttpResponse(REFUSAL, status=503, content_type="text/plain; charset=utf-8")
        return None
