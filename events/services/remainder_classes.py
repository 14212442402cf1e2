"""Keeping an event's remainder classes in step with the adjustment in force. This is part of an approval."""

from collections import Counter
from datetime import date, datetime

from contracts.models import Contract, Series, SeriesTerms
from contracts.services.remainders import carry_latest_positions
from contracts.services.series import NewSeries, create_series

from ..inputs.remainder_classes import moved_contracts, with_a_class
from ..models import Adjustment, MarketEvent


def update_remainder_classes(
    market_event: MarketEvent, old: Adjustment | None, new: Adjustment | None, now: datetime
) -> list[str]:
    """Withdraw the classes of `old`, list those of `new`, and give the codes of both.

    A series that is in both keeps its identity, so prices and positions that were entered for it stay.
    """
    ex_date = market_event.ex_date
    before, after = (
        {contract["id"]: contract["remainder_class"] for contract in with_a_class(own.summary["contracts"])}
        if own
        else {}
        for own in (old, new)
    )
    if before:
        classes = Contract.objects.filter(remainder_of__in=before, first_day=ex_date)
        Series.objects.filter(contract__in=classes).update(withdrawn_on=ex_date)
        classes.update(retired_on=ex_date)
    if new and after:
        parents = list(Contract.objects.filter(pk__in=after))
        for parent in parents:
            _list_class(parent, after[parent.pk], new, ex_date, now)
        carry_latest_positions(parents, ex_date)
    return sorted({*before.values(), *after.values()})


def _list_class(parent: Contract, code: str, adjustment: Adjustment, ex_date: date, now: datetime) -> None:
    is_moved = parent.pk in {contract["id"] for contract in moved_contracts(adjustment.summary["contracts"])}
    lot = "lot_size" if is_moved else "remainder_lot"
    lines = adjustment.lines.filter(contract=parent, **{f"{lot}__gt": 0}).order_by("id")
    columns = ("expiry", "type", "strike", lot, "version", "flex", "lepo")
    wanted = {key: NewSeries(*terms) for key, *terms in lines.values_list("series_id", *columns)}
    usual_lot = Counter(series.lot_size for series in wanted.values()).most_common(1)[0][0]
    settings = parent.inherited_settings()
    settings |= {"remainder_of": parent, "first_day": ex_date, "retired_on": None, "standard_lot": usual_lot}
    settings["company"] = adjustment.market_event.event.company
    contract, _ = Contract.objects.update_or_create(market=parent.market, code=code, defaults=settings)

    known = contract.series.filter(listed_on=ex_date, remainder_of__in=lines.values("series"))
    known.update(withdrawn_on=None)
    stored = list(SeriesTerms.objects.filter(series__in=known, valid_from=ex_date).select_related("series"))
    for terms in stored:
        right = wanted.pop(terms.series.remainder_of_id)
        terms.strike, terms.lot_size, terms.version = right.strike, right.lot_size, right.version
    SeriesTerms.objects.bulk_update(stored, ["strike", "lot_size", "version"], batch_size=200)

    keys = create_series(contract, list(wanted.values()), ex_date, now)
    links = [Series(pk=key, remainder_of_id=origin) for key, origin in zip(keys, wanted, strict=True)]
    Series.objects.bulk_update(links, ["remainder_of"], batch_size=200)
