"""The log of the caller's webhooks. They are registered in the portal, since a member's token only reads."""

from typing import Any

from rest_framework import serializers as s
from rest_framework.response import Response

from .. import models
from ..services.webhooks import webhooks_of
from .endpoint import Endpoint, PageQuery, documented, page_of


class WebhookDelivery(s.Serializer):
    id = s.CharField(source="public_id", help_text="As in the header `webhook-id`.")
    webhook = s.IntegerField(source="webhook_id")
    type = s.CharField(source="kind")
    created_at = s.DateTimeField()
    attempts = s.IntegerField()
    delivered_at = s.DateTimeField(source="sent_at", allow_null=True)
    next_attempt_at = s.DateTimeField(allow_null=True)
    error = s.CharField(allow_blank=True, help_text="Of the last attempt.")


class DeliveryList(Endpoint):
    @documented(
        "webhook_deliveries_list", "Calls to your webhooks, newest first", page_of(WebhookDelivery), query=PageQuery
    )
    def get(self, request: Any) -> Response:
        deliveries = models.WebhookDelivery.objects.filter(webhook__in=webhooks_of(request.user))
        return self.page(deliveries, self.query(PageQuery), WebhookDelivery, "-pk")
