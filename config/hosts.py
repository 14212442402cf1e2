from django.http import HttpRequest, HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware

MONITORING_PATHS = ("/health/", "/metrics")


class AllowedHostsMiddleware(CommonMiddleware):
    """Skips the host check for monitors, which call a machine by its own address. Those responses contain no links."""

    def process_request(self, request: HttpRequest) -> HttpResponsePermanentRedirect | None:
        return None if request.path_info in MONITORING_PATHS else super().process_request(request)
