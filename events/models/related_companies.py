"""The companies that an event's terms name: a bidder, or one that is spun off."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date

from django.db.models import Q

from contracts.models import Company

from ..calculation.methods import delivered_isins
from ..calculation.terms import Part, ShareExchange, SpinOff


def company_with(isin: str) -> Company | None:
    return Company.objects.filter(Q(isin=isin) | Q(former_identities__isin=isin)).first()


def delivered_companies(parts: Iterable[Part]) -> list[Company]:
    return [company for isin in delivered_isins(parts) if (company := company_with(isin))]


def named_companies(parts: Iterable[Part]) -> list[Company]:
    """Every company that the terms name, including a bidder whose share only sets the offer's price."""
    isins = (part.isin for part in parts if isinstance(part, SpinOff | ShareExchange))
    return [company for isin in isins if isin and (company := company_with(isin))]


def with_names(parts: Iterable[Part], day: date = date.max) -> Iterator[Part]:
    """The parts with each named company's name and ISIN on that day. Either can change while an offer runs."""
    for part in parts:
        if isinstance(part, SpinOff | ShareExchange) and part.isin and (company := company_with(part.isin)):
            identity = company.identity_on(day)
            yield replace(part, name=identity.name, isin=identity.isin)
        else:
            yield part
