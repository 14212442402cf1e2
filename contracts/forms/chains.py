"""The form on a company's page that lists the series of all its contracts."""

from collections.abc import Sequence
from datetime import date, datetime
from itertools import product
from typing import Any

from django import forms

from ..models import Contract, Series
from ..queries.calendars import market_calendar
from ..services.chains import NewChain
from ..services.series import NewSeries
from .fields import DateInput
from .series import (
    EXPIRIES_HELP,
    MOST_AT_ONCE,
    TOO_MANY_SERIES,
    MayBeMissedForm,
    expiries_field,
    expiry_days,
    strikes_field,
)

_NO_STRIKE = [(None, "")]


class ChainsForm(MayBeMissedForm):
    """Expiries and strikes are typed once. A contract whose own boxes are filled takes those instead."""

    expiries = expiries_field(required=False, help_text=EXPIRIES_HELP)
    strikes = strikes_field(help_text="For example: 6.40 6.80 7.20. Each gets a call and a put.")
    listed_on = forms.DateField(
        required=False,
        widget=DateInput,
        help_text="Empty means already trading, or today for a contract that has been adjusted before.",
    )

    def __init__(self, data: Any, contracts: Sequence[Contract], ticked: Sequence[Contract]) -> None:
        super().__init__(data)
        self.contracts = contracts
        if not any(contract.is_option for contract in contracts):
            del self.fields["strikes"]
        for contract in contracts:
            self.fields[f"list_{contract.pk}"] = forms.BooleanField(required=False, initial=contract in ticked)
            own = {"expiries": expiries_field(required=False)}
            if contract.is_option:
                own["strikes"] = strikes_field()
            for name, field in own.items():
                field.widget = forms.TextInput({"placeholder": "As above", "aria-label": f"Own {name} of {contract}"})
                self.fields[f"{name}_{contract.pk}"] = field

    def rows(self) -> list[tuple[Contract, forms.BoundField, forms.BoundField, forms.BoundField | None]]:
        return [
            (
                contract,
                self[f"list_{contract.pk}"],
                self[f"expiries_{contract.pk}"],
                self[f"strikes_{contract.pk}"] if contract.is_option else None,
            )
            for contract in self.contracts
        ]

    def clean(self) -> None:
        if self.errors:
            return
        chosen = self._chosen()
        if not chosen:
            raise forms.ValidationError("Tick the contracts that get these series.")
        lacking = {
            "expiries": [contract for contract in chosen if not self._given("expiries", contract)],
            "strikes": [contract for contract in chosen if contract.is_option and not self._given("strikes", contract)],
        }
        count = sum(len(self._given("expiries", contract)) * len(self._in_an_expiry(contract)) for contract in chosen)
        for name, contracts in lacking.items():
            if contracts:
                self.add_error(name, f"Give the {name} of {', '.join(map(str, contracts))}.")
        if count > MOST_AT_ONCE:
            self.add_error(None, TOO_MANY_SERIES)

    def chains(self, today: date, now: datetime | None = None) -> list[NewChain]:
        """With `now`, today is the day that it is on each contract's market."""
        chains = []
        for contract in self._chosen():
            terms = product(expiry_days(contract, self._given("expiries", contract)), self._in_an_expiry(contract))
            series = [NewSeries(expiry, type_, strike, contract.standard_lot) for expiry, (strike, type_) in terms]
            local_day = market_calendar(contract.market).local_day(now) if now else today
            listed_on = self.cleaned_data["listed_on"] or (local_day if contract.last_ex_date() else None)
            chains.append(NewChain(contract, series, listed_on))
        return chains

    def _chosen(self) -> list[Contract]:
        """Typing into a contract's own box says as much as ticking it."""
        return [
            contract
            for contract in self.contracts
            if any(self.cleaned_data.get(f"{name}_{contract.pk}") for name in ("list", "expiries", "strikes"))
        ]

    def _given(self, name: str, contract: Contract) -> list[Any]:
        return list(self.cleaned_data[f"{name}_{contract.pk}"] or self.cleaned_data[name])

    def _in_an_expiry(self, contract: Contract) -> Sequence[tuple[Any, str]]:
        return (
            list(product(sorted(self._given("strikes", contract)), Series.Type.values))
            if contract.is_option
            else _NO_STRIKE
        )
