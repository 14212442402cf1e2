from django.http import HttpRequest, HttpResponsePermanentRedirect
from django.middleware.common import CommonMiddleware

MONITORING_PATHS = ("/health/", "/metrics")


class AllowedHostsMiddleware(CommonMiddleware):
    """A load balancer or monitor asks each machine by its own address. The answers name no host."""

    def process_request(self, request: HttpRequest) -> HttpResponsePermanentRedirect | None:
        return None if request.path_info in MONITORING_PATHS else super().process_request(request)
