"""The second pair of eyes on a change to issued cash."""

from collections.abc import Collection
from datetime import datetime

from django.db import transaction

from contracts.db.bulk import relaxed_gc
from contracts.models import User
from contracts.queries.changes import unconfirmed
from contracts.services.access import lock_companies, require
from contracts.services.confirmations import record_confirmation
from events.services.instructions import instruct_restated_cash

from ..delivery.firms import tell_of_restatement
from ..models import CashIssue, Restatement
from ..models.restatements import OPEN_STATES
from ..review.four_eyes import changes_behind, conflict_with_restatement
from ..statements.clearing import entries_for_clearing
from .approval import FourEyes, NoReason, StaleRevision, require_acknowledged
from .cash import keep_cash_current, reconcile_cash
from .ledger import issue_cash, publish_cash
from .restatement_drafts import put_on_record
from .transitions import WrongState


def _locked(restatement: Restatement) -> Restatement:
    lock_companies([restatement.market_event.company_key])
    return Restatement.objects.select_related("market_event__event", "notice").get(pk=restatement.pk)


@transaction.atomic
def up_to_date(restatement: Restatement, now: datetime) -> Restatement:
    """The restatement for its review, which does not wait for the worker to notice a changed input."""
    if restatement.state not in OPEN_STATES:
        return restatement
    keep_cash_current(_locked(restatement).market_event, now)
    return _locked(restatement)


def _expect_submitted(restatement: Restatement) -> None:
    if restatement.state != Restatement.State.SUBMITTED:
        raise WrongState(f"{restatement} is already {restatement.state}. Nothing was done.")


@relaxed_gc()
def approve_restatement(
    *, restatement: Restatement, revision: int, acknowledged: Collection[str] = (), actor: User, now: datetime
) -> Restatement:
    """Issue the differences and a new version of each statement that changes, and tell those firms and clearing."""
    require(actor, "notices.approve_notice", "approve restatements")
    with transaction.atomic():
        restatement = _locked(restatement)
        _expect_submitted(restatement)
        restating = reconcile_cash(restatement.market_event, now)
        restatement = _locked(restatement)
        if restating and restatement.state == Restatement.State.SUBMITTED and restatement.revision == revision:
            if conflict := conflict_with_restatement(restatement, actor):
                raise FourEyes(f"{conflict}, so someone else must approve it.")
            require_acknowledged(restatement.warnings, acknowledged)
            restatement.issue = issue_cash(
                figures=restating.figures,
                before=restating.issued,
                after=restating.restated,
                cause=CashIssue.Cause.RESTATEMENT,
                actor=actor,
                now=now,
            )
            instruct_restated_cash(
                market_event=restatement.market_event,
                entries=entries_for_clearing(restatement.issue),
                notice=str(restatement.notice.number),
                actor=actor,
                now=now,
            )
            restatement.state, restatement.approved_by, restatement.approved_at = Restatement.State.APPROVED, actor, now
            restatement.save()
            summary = f"Approved revision {revision} of a restatement of {restatement.notice.number}"
            put_on_record(restatement, "approved", summary, actor, now, acknowledged=restatement.warnings)
            shown = unconfirmed(changes_behind(restatement))
            record_confirmation(shown, f"by approving a restatement of {restatement.notice.number}", actor, now)
            tell_of_restatement(restatement.issue, now)
            publish_cash(restatement.notice, now)
            return restatement
    # Raised after the commit, so that the new revision is there to be looked at.
    if restatement.state == Restatement.State.VOID:
        raise StaleRevision("The inputs are again those that were issued, so there is nothing to restate.")
    raise StaleRevision(
        f"You reviewed revision {revision}, but an input has changed since. Nothing was approved. "
        f"Look at revision {restatement.revision}."
    )


@transaction.atomic
def reject_restatement(
    *, restatement: Restatement, revision: int, reason: str, actor: User, now: datetime
) -> Restatement:
    """The issued cash stands. The restatement is submitted again when an input changes."""
    require(actor, "notices.approve_notice", "reject restatements")
    if not reason.strip():
        raise NoReason("Say what is wrong, so that the analyst can put it right.")
    restatement = _locked(restatement)
    _expect_submitted(restatement)
    if restatement.revision != revision:
        raise StaleRevision(f"You reviewed revision {revision}, but there is now a revision {restatement.revision}.")
    restatement.state, restatement.rejection = Restatement.State.REJECTED, reason.strip()
    restatement.save(update_fields=["state", "rejection"])
    summary = f"Rejected a restatement of {restatement.notice.number}: {restatement.rejection}"
    put_on_record(restatement, "rejected", summary, actor, now)
    return restatement
