from datetime import date
from decimal import Decimal

import pytest

from events.calculation.request import Contract, Request, Series
from events.calculation.rulebooks import RULEBOOKS
from events.inputs.snapshot import fingerprint_of

ONE = Series("1", Decimal(100), Decimal("6.4"), date(2015, 6, 19), "C", 0, False, False, Decimal("0.9"), 12, None)
OTHER = Series("2", Decimal(102), None, date(2015, 9, 18), None, 1, True, True, None, None, Decimal("0.25"))


def fingerprint(*contracts):
    listed = tuple(Contract("KN1", "option", series) for series in contracts)
    return fingerprint_of({}, Request(RULEBOOKS["eurex-2025"], "EUR", None, (), listed))


@pytest.mark.parametrize("field", Series._fields)
def test_every_figure_of_every_series_counts(field):
    changed = ONE._replace(**{field: getattr(OTHER, field)})
    chains = [(ONE, ONE), (changed, ONE), (ONE, changed), (changed, changed)]
    assert len({fingerprint(series) for series in chains}) == len(chains)


def test_it_counts_which_contract_a_series_belongs_to():
    assert fingerprint((ONE, OTHER), (ONE,)) != fingerprint((ONE,), (OTHER, ONE))
