"""Who may not approve: whoever submitted, and whoever made a change that nobody else has seen."""

from collections.abc import Iterable

from django.contrib.auth.models import Permission
from django.db.models import Q, QuerySet

from contracts.models import AuditEntry, Operator, User
from contracts.queries.changes import by_people, unconfirmed
from events.models import MarketEvent

from ..models import Notice, Restatement
from .subjects import price_subjects, series_subjects

EVENTS_LOOKED_AT = 20


def changes_behind(decision: Notice | Restatement) -> QuerySet[AuditEntry]:
    """Every change that a person has made to its inputs."""
    if isinstance(decision, Restatement):
        return AuditEntry.objects.filter(pk__in=decision.content["entries"], actor__isnull=False)
    return by_people(decision.current.subjects)


def conflict_of(notice: Notice, user: User) -> str | None:
    """What the user did that bars them from approving the notice, if anything."""
    notice = notice.lead or notice
    if notice.submitted_by_id == user.pk:
        return "You submitted this notice"
    own = unconfirmed(changes_behind(notice).filter(actor=user))
    return f"You worked on its inputs, and nobody has confirmed that ({own[-1].summary})" if own else None


def conflict_with_restatement(restatement: Restatement, user: User) -> str | None:
    """What the user did that bars them from approving the restatement, if anything."""
    own = unconfirmed(changes_behind(restatement).filter(actor=user))
    return f"You entered the change ({own[0].summary})" if own else None


def approvers() -> list[User]:
    right = Permission.objects.filter(content_type__app_label="notices", codename="approve_notice")
    holders = Q(is_superuser=True) | Q(groups__permissions__in=right) | Q(user_permissions__in=right)
    return list(User.objects.filter(holders, is_active=True, is_staff=True).distinct().order_by("username"))


def way_forward(decision: Notice | Restatement, everyone: list[User]) -> str | None:
    """What to do, if none of the approvers may approve as things stand."""
    if isinstance(decision, Restatement):
        able, free = everyone, [user for user in everyone if not conflict_with_restatement(decision, user)]
    else:
        able = [user for user in everyone if user.pk != decision.submitted_by_id]
        free = [user for user in able if not conflict_of(decision, user)]
    if free:
        return None
    if able:
        return f"A colleague must confirm the changes that {able[0]} made. Then {able[0]} can approve it."
    if everyone:
        return f"{everyone[0]} submitted it, and must reject it, so that a colleague can submit it again."
    return "An administrator must give someone the role of approver."


def approvable_only_by(user: User, company_id: int | None = None) -> list[MarketEvent]:
    """The coming events whose notices this user alone may approve, so that a change of theirs would leave nobody."""
    if not user.has_perm("notices.approve_notice"):
        return []
    others = {other.pk for other in approvers()} - {user.pk}
    pending = Notice.objects.pending().values("market_event")
    coming = MarketEvent.objects.filter(Q(state=MarketEvent.State.OPEN) | Q(pk__in=pending))
    coming = coming.filter(event__company=company_id) if company_id else coming
    soonest = coming.select_related("event__company", "market").order_by("due_at", "pk")[:EVENTS_LOOKED_AT]
    return [each for each in soonest if others <= (barred := _barred_from(each)) and user.pk not in barred]


def _barred_from(market_event: MarketEvent) -> set[int | None]:
    submitted = list(market_event.notices.filter(state=Notice.State.SUBMITTED))
    subjects = {*_standing_subjects(market_event), *(name for notice in submitted for name in notice.current.subjects)}
    authors = {entry.actor_id for entry in unconfirmed(by_people(subjects))}
    return authors | {notice.submitted_by_id for notice in submitted}


def _standing_subjects(market_event: MarketEvent) -> Iterable[str]:
    """What its notices will rest on, as far as that is known before they are written."""
    event, contracts = market_event.event, list(market_event.contracts())
    records = (market_event, event, event.company, market_event.listing(), market_event.market, Operator.current())
    yield from (record.subject for record in (*records, *contracts))
    yield from price_subjects(market_event)
    yield from series_subjects(market_event, contracts)
