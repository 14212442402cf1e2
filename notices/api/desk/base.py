from typing import Any

from django.utils import timezone

from ..endpoint import Endpoint


class DeskEndpoint(Endpoint):
    is_for_the_desk = True

    @property
    def acting(self) -> dict[str, Any]:
        return {"actor": self.request.user, "now": timezone.now()}
