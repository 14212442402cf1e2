"""The unconfirmed changes on a review screen, and confirming them without approving."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse

from contracts.admin.base import acting
from contracts.models import User
from contracts.queries.change_descriptions import Change, described
from contracts.queries.changes import unconfirmed
from contracts.services.confirmations import confirm_changes, may_confirm

from ..models import Notice, Restatement
from ..review.four_eyes import approvers, changes_behind, way_forward
from .actions import back, key_of, reporting


def changes_panel(request: HttpRequest, decision: Notice | Restatement) -> dict[str, Any]:
    user, changes = acting(request)["actor"], described(unconfirmed(changes_behind(decision)))
    return {
        "overwritten": [change for change in changes if change.overwrites],
        "entered": [change for change in changes if not change.overwrites],
        "confirmable": confirmable_by(user, changes),
        "way_forward": way_forward(decision, approvers()),
    }


def confirmable_by(user: User, changes: Iterable[Change]) -> list[int]:
    """The ids of the audit entries that the user may confirm, which are never their own."""
    return [change.entry.pk for change in changes if change.entry.actor != user and may_confirm(user)]


def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    """The form names the changes that were on screen, so later ones stay unconfirmed."""
    with reporting(request):
        confirm_changes(
            entry_ids={key_of(key) or 0 for key in request.POST.get("changes", "").split()}, **acting(request)
        )
        messages.success(request, "The changes are confirmed. Those who made them can now approve.")
    return back(request, "admin:index")
