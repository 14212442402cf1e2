from django.contrib import admin

from contracts.admin.base import ReadOnlyAdmin

from ..models import Mail


@admin.register(Mail)
class MailAdmin(ReadOnlyAdmin):
    counted_as = "message,messages"
    list_display = ["subject", "to", "created_at", "state", "attempts", "sent_at"]
    list_filter = [("sent_at", admin.EmptyFieldListFilter), "trouble"]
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
