"""Changes that only one person has seen, and confirming them without approving."""

from typing import Any

from rest_framework import serializers as s
from rest_framework.response import Response

from contracts.queries.change_descriptions import described
from contracts.queries.changes import unconfirmed
from contracts.services.confirmations import confirm_changes

from ... import models
from ...review.four_eyes import changes_behind
from ..endpoint import Items, Strict, checked, documented, key_field
from .base import DeskEndpoint


class ChangedValue(s.Serializer):
    what = s.CharField()
    old = s.CharField(allow_blank=True)
    new = s.CharField(allow_blank=True)


class UnconfirmedChange(s.Serializer):
    id = s.IntegerField(source="entry.pk")
    by = s.CharField(source="entry.who")
    at = s.DateTimeField(source="entry.at")
    summary = s.CharField(source="entry.summary")
    values = ChangedValue(many=True, help_text="The first 12. Empty for series, prices and positions that are new.")


def unconfirmed_changes(decision: models.Notice | models.Restatement) -> Any:
    changes = described(unconfirmed(changes_behind(decision))) if decision.state == "submitted" else []
    return UnconfirmedChange(changes, many=True).data


class Confirmation(Strict):
    changes = Items(child=key_field(), min_length=1, max_length=5000, help_text="Ids from `unconfirmed`.")


class Confirm(DeskEndpoint):
    @documented("desk_confirmations_create", "Confirm changes that others have made", Confirmation, body=Confirmation)
    def post(self, request: Any) -> Response:
        """A confirmed change no longer bars its author from approving. Repeating this changes nothing."""
        given = checked(Confirmation, request.data)
        confirm_changes(entry_ids=given["changes"], **self.acting)
        return self.one(given, Confirmation)
