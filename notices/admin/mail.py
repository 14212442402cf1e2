from django.contrib import admin

from contracts.admin.base import HappenedFilter, ReadOnlyAdmin

from ..models import Mail


class SentFilter(HappenedFilter):
    words = ("Not sent", "Sent")


@admin.register(Mail)
class MailAdmin(ReadOnlyAdmin):
    when_empty = "There is no mail yet. Each message to members or the desk is listed here."
    counted_as = "message,messages"
    list_display = ["subject", "to", "created_at", "state", "attempts", "sent_at"]
    list_filter = [("sent_at", SentFilter), "trouble"]
    search_fields = ["subject", "to", "=notice__number"]
    fields = [
        "subject",
        "to",
        "created_at",
        "state",
        "attempts",
        "next_attempt_at",
        "sent_at",
        "error",
        "message_id",
        "body",
    ]
