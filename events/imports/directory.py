"""Finding the market, company or contract that a row names. Each is looked up once for a file."""

from collections import defaultdict
from datetime import date
from difflib import get_close_matches
from functools import cache, cached_property
from itertools import chain

from contracts.files.dates import Month
from contracts.files.errors import Lacking, RowRefused
from contracts.files.share_symbols import symbol_of
from contracts.files.words import folded
from contracts.models import Company, Contract, Listing, Market, RulebookEdition
from contracts.queries.calendars import ONE_DAY, Calendar, market_calendar, monthly_expiry, nominal_expiry
from contracts.reference.notation import long_date
from contracts.services.access import lock_companies

from ..calculation.price_checks.customs import Customs, customs_of
from ..models import MarketEvent
from .job import Job, blaming


class Directory:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.market = cache(self._market)
        self.contract = cache(self._contract)
        self.near_names = cache(self._near_names)
        self.calendar = cache(market_calendar)
        self.expiry = cache(self._expiry)
        self.monthly_expiry = cache(self._monthly_expiry)
        self.nominal_expiry = cache(self._nominal_expiry)
        self.last_ex_date = cache(Contract.last_ex_date)

    def _market(self, name: str | None) -> Market | None:
        """The row's own market, or else the one that was given with the file."""
        if name is None:
            return self.job.market
        markets = list(Market.objects.all())
        for names in (
            lambda market: (market.code, market.name),
            lambda market: (market.calendar, market.name.partition("(")[0]),
        ):
            if len(found := [market for market in markets if folded(name) in map(folded, names(market))]) == 1:
                if self.job.market not in (None, found[0]):
                    raise RowRefused("market", f"The file was said to be for {self.job.market}.")
                return found[0]
        raise RowRefused(
            "market", f"There is no such market. There are: {', '.join(market.code for market in markets)}."
        )

    @cached_property
    def market_exchanges(self) -> set[str]:
        return set(Market.objects.values_list("calendar", flat=True))

    @cached_property
    def _contracts(self) -> dict[str, list[Contract]]:
        by_code = defaultdict(list)
        for contract in Contract.objects.select_related("company", "market"):
            by_code[contract.code].append(contract)
        return by_code

    @cached_property
    def _rulebooks(self) -> dict[int, str]:
        """By market, the newest."""
        return dict(RulebookEdition.objects.order_by("applies_from").values_list("market", "rulebook"))

    def customs(self, contract: Contract) -> Customs:
        return customs_of(self._rulebooks.get(contract.market_id))

    def _fits_the_file(self, contract: Contract) -> bool:
        """A symbol in an exchange's daily file may also be the code of another company's contract elsewhere."""
        daily_file = self.job.table.daily_file
        return daily_file is None or self.listing(contract).currency == daily_file.currency

    @cached_property
    def _by_symbol(self) -> dict[str, list[Contract]]:
        """Where one symbol names them all: by folded symbol, all of a company's contracts on a market."""
        together = defaultdict(list)
        for contract in chain.from_iterable(self._contracts.values()):
            if (self.job.table.daily_file or self.customs(contract).one_symbol) and self._fits_the_file(contract):
                together[contract.company_id, contract.market_id].append(contract)
        found: dict[str, list[Contract]] = defaultdict(list)
        for contracts in together.values():
            for symbol in {symbol_of(contract.code) for contract in contracts}:
                found[symbol] += contracts
        return found

    def _named(self, code: str, kind: str | None) -> list[Contract]:
        """`kind` is what the row's type says it is about, if the file has types."""
        own = list(filter(self._fits_the_file, self._contracts.get(code, ())))
        related = self._by_symbol.get(folded(code), []) if kind else []
        if not related:
            return own
        right = [contract for contract in own if contract.is_option == (kind == Contract.Kind.OPTION)]
        served = {contract.market_id for contract in right}
        current = (contract for contract in related if not contract.retired_on and contract.market_id not in served)
        found = [*right, *(contract for contract in current if contract.kind == kind)]
        return found if found or self.job.table.daily_file else own

    def _contract(self, code: str, market_name: str | None, kind: str | None = None) -> Contract:
        market = self.market(market_name)
        found = [contract for contract in self._named(code, kind) if market in (None, contract.market)]
        if not found:
            where = f" on {market}" if market else ""
            raise RowRefused(
                "contract", f"There is no such contract{where}. Add it first, or have unknown rows skipped."
            )
        if len(found) > 1 and len({contract.market_id for contract in found}) == 1:
            codes = " or ".join(map(str, found))
            raise RowRefused("contract", f"This symbol could stand for {codes}. Give the contract's own code.")
        if len(found) > 1:
            markets = " and ".join(contract.market.code for contract in found)
            raise RowRefused("contract", f"{markets} both list this code. Add a market column, or say which it is.")
        return found[0]

    def lists(self, code: str, market_name: str, kind: str | None = None) -> bool:
        """Whether a contract has this code, on the named market if that is one of the desk's."""
        contracts = self._named(code.upper(), kind)
        try:
            market = self.market(market_name or None)
        except RowRefused:
            return bool(contracts) and self.job.market is None
        return any(market in (None, contract.market) for contract in contracts)

    @cached_property
    def named_contracts(self) -> list[Contract]:
        """All that the file's codes may stand for."""
        codes = self.job.table.values("contract")
        named = ((*self._contracts.get(code, ()), *self._by_symbol.get(folded(code or ""), ())) for code in codes)
        return list(dict.fromkeys(chain.from_iterable(named)))

    def lock_named_contracts(self) -> None:
        """Before any row is checked, so that no approval can come between the check and the write."""
        lock_companies(contract.company_id for contract in self.named_contracts)

    def _expiry(self, written: date | Month, market: Market) -> date:
        if isinstance(written, date):
            return written
        calendar: Calendar = self.calendar(market).provisional
        return blaming("expiry", calendar.before, self.nominal_expiry(written, market) + ONE_DAY)

    def _nominal_expiry(self, month: Month, market: Market) -> date:
        return blaming("expiry", nominal_expiry, market, self.calendar(market), *month)

    def _monthly_expiry(self, month: Month, contract: Contract) -> date:
        return blaming("expiry", monthly_expiry, contract, self.listing(contract), *month)

    def listing(self, contract: Contract) -> Listing:
        return next(
            listing for listing in self.listings[contract.company_id] if listing.market_id == contract.market_id
        )

    @cached_property
    def _pending_ex_dates(self) -> dict[tuple[int, int], date | None]:
        """The earliest, by company and market."""
        waiting = MarketEvent.objects.awaiting_adjustment().order_by("-event__ex_date")
        return {row[:2]: row[2] for row in waiting.values_list("event__company", "market", "event__ex_date")}

    def refuse_if_pending(self, contract: Contract, day: date) -> None:
        if (ex_date := self._pending_ex_dates.get((contract.company_id, contract.market_id))) and ex_date <= day:
            raise RowRefused(
                "contract",
                f"The adjustment of {contract.company} for {long_date(ex_date)} is not approved yet, so the terms "
                f"of {contract} on {long_date(day)} are not known. Import this file after the approval.",
            )

    @cached_property
    def _companies(self) -> dict[str, list[Company]]:
        found = defaultdict(list)
        for company in Company.objects.prefetch_related("former_identities"):
            # A daily file has symbols where others have names.
            names = [] if self.job.table.daily_file else [folded(company.name)]
            for key in {company.isin, *names, *(former.isin for former in company.former_identities.all())}:
                found[key].append(company)
        for symbol, contracts in self._by_symbol.items() if self.job.table.daily_file else ():
            found[symbol] = list(dict.fromkeys(contract.company for contract in contracts))
        return found

    def companies_called(self, isin: str | None, name: str | None) -> list[Company]:
        return self._companies.get(isin or folded(name or ""), [])

    def resembles_an_isin(self, text: str) -> bool:
        """Whether the text is the ISIN of a company on record, but for one character."""
        return bool(get_close_matches(text.upper(), self._companies, n=1, cutoff=0.9))

    def company(self, isin: str | None, name: str | None) -> Company:
        key = "isin" if isin or not name else "company"
        found = self.companies_called(isin, name)
        if len(found) == 1:
            return found[0]
        if found:
            raise RowRefused(key, "Several companies have this name. Give the ISIN.")
        if name and not isin and (near := self.near_names(name)):
            raise RowRefused(key, f"There is no such company. Is it {near}? Give its full name or its ISIN.")
        if isin or name:
            raise RowRefused(key, "There is no such company. Add it first, or have unknown rows skipped.")
        raise Lacking(key, "Give the share's ISIN, in each row or with the file (--isin).")

    def _near_names(self, name: str) -> str:
        names = {folded(found[0].name): found[0].name for found in self._companies.values()}
        near = [key for key in names if key.startswith(folded(name))] or get_close_matches(
            folded(name), names, cutoff=0.75
        )
        return " or ".join(f"“{names[key]}”" for key in near[:3])

    def lock_named_companies(self) -> None:
        keys = {isin or folded(name or "") for _, isin, name in self.job.table.rows("isin", "company")}
        lock_companies(company.pk for key in keys for company in self._companies.get(key, ()))

    @cached_property
    def listings(self) -> dict[int, list[Listing]]:
        by_company = defaultdict(list)
        for listing in Listing.objects.select_related("company").prefetch_related("market__editions").order_by("pk"):
            by_company[listing.company_id].append(listing)
        return by_company
