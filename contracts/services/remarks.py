"""What the desk is told as it changes an input. The higher apps supply the answers, through signals."""

from collections.abc import Collection
from datetime import datetime

from .signals import dependants_wanted, doubts_wanted


def what_rests_on(company_ids: Collection[int], subjects: Collection[str]) -> list[str]:
    """A sentence for each published notice that has one of these audit subjects among its inputs."""
    answers = dependants_wanted.send(None, company_ids=company_ids, subjects=set(subjects))
    return [sentence for _, sentences in answers for sentence in sentences or ()]


def failing_checks(company_id: int, now: datetime) -> list[str]:
    """The warnings that the company's coming events would now get at their review."""
    answers = doubts_wanted.send(None, company_id=company_id, now=now)
    return [sentence for _, sentences in answers for sentence in sentences or ()]
