"""The series that were listed on a day."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import cache, partial
from typing import Any

from contracts.files import known_columns as known
from contracts.files.columns import Layout
from contracts.files.dates import Month
from contracts.files.errors import RowRefused
from contracts.reference.expiries import EXPIRY_DAYS
from contracts.reference.notation import long_date, trimmed
from contracts.services.series import (
    IF_IT_WAS_MISSED,
    NewSeries,
    backdate_listing,
    closed_to,
    list_series,
    missed_adjustment,
    problem_with,
)

from .chain import ANCHORS, COLUMNS, KEYS, Chain, Name, SeriesFinder
from .evidence.rules import FOR_SERIES, weigh_evidence
from .evidence.subjects import with_count
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write
from .series_slips import odd_lots, slips, strikes_far_from
from .share_prices import price_around

LAYOUT = Layout((*COLUMNS, known.needed(known.LOT), known.VERSION, known.FLEX, known.LEPO, known.SERIES_ID), ANCHORS)


class _Check:
    def __init__(self, job: Job) -> None:
        self.job, self.finder = job, SeriesFinder(job)
        self.new: dict[Chain, dict[NewSeries, int]] = defaultdict(dict)
        self.earlier: dict[Chain, set[int]] = defaultdict(set)
        self.closed_to = cache(closed_to)
        self.listed_before = cache(Chain.listed_before)
        self.recognised: set[Chain] = set()

    def row(self, number: int, *values: Any) -> None:
        chain, name = self.finder.locate(*values[:7])
        given, lepo = values[7:11], values[11]
        lot, version, flex, series_id = given
        listed = chain.match(name, given)
        if lot is None:  # option symbols and NSE's old daily file give none
            lot = chain.lots[listed] if listed else chain.usual_lot(name.expiry)

        def describe() -> str:
            return f"{chain.describe(name)}, lot {trimmed(lot):f}"

        if listed:
            self.recognised.add(chain)
            return self.job.tally(LEFT, number, describe)
        if series_id is not None:
            raise RowRefused("series_id", f"That series is not {describe()} on {long_date(chain.day)}.")
        if ex_date := self._missed_ex_date(chain):
            self._refuse_unless_missed(chain, name, given, ex_date)
        elif later := chain.match(name, given, chain.listed_later):
            self.earlier[chain].add(later)
            return self.job.tally(CHANGED, number, lambda: f"{describe()}: listed by {long_date(chain.day)} already")
        new = NewSeries(*name, Decimal(lot), version or 0, bool(flex), bool(lepo))
        if problem := problem_with(new, chain.contract, chain.day):
            raise RowRefused(*problem)
        if reason := self.closed_to(chain.contract, new.expiry, chain.day):
            raise RowRefused("expiry", reason)
        is_repeat = self.new[chain].setdefault(new, number) != number
        return self.job.tally(LEFT if is_repeat else ADDED, number, describe)

    def _missed_ex_date(self, chain: Chain) -> date | None:
        """The contract's last ex date, if the chain's day is before it."""
        ex_date = self.finder.directory.last_ex_date(chain.contract)
        return ex_date if ex_date and chain.day < ex_date else None

    def _refuse_unless_missed(self, chain: Chain, name: Name, given: Any, ex_date: date) -> None:
        if chain.match(name, given, chain.adjusted_later):
            raise RowRefused(
                "strike" if name.strike else "lot_size",
                "These are a series' terms from a later ex date. Is the file's day right?",
            )
        if chain.match(name, given, self.listed_before(chain, ex_date)):
            raise RowRefused(
                "strike" if name.strike else "expiry",
                f"This series is on record from a later day. That cannot be moved back, as {chain.contract} "
                f"has been adjusted for {long_date(ex_date)}.",
            )

    def _doubt_missed(self, chain: Chain, rows: dict[NewSeries, int]) -> None:
        if not self._missed_ex_date(chain):
            return
        column = "strike" if chain.is_option else "expiry"
        message = with_count(f"{missed_adjustment(chain.contract)} {IF_IT_WAS_MISSED}", len(rows))
        self.job.doubts.append(self.job.table.problem(min(rows.values()), column, message))
        twins = [
            number for new, number in rows.items() if chain.match(Name(*new[:3]), (*new[3:6], None), chain.listed_later)
        ]
        if twins:
            message = "A series with these terms was listed after the ex date. If it is the same one, withdraw that."
            self.job.doubts.append(self.job.table.problem(twins[0], column, with_count(message, len(twins))))

    def doubt(self) -> None:
        """Rows that would be listed as new, but look like a slip."""
        table, doubts = self.job.table, self.job.doubts
        for chain, rows in self.new.items():
            market = chain.contract.market
            calendar = self.finder.directory.calendar(market).provisional
            found = slips(chain, rows, calendar, self._monthly(chain, rows), EXPIRY_DAYS[market.expiry_days])
            doubts += [table.problem(*slip) for slip in found]
            self._doubt_the_figures(chain, rows)
            self._doubt_missed(chain, rows)
            stale = [number for new, number in rows.items() if _had_lot(chain, new)]
            if stale and chain.contract.is_option and chain not in self.recognised:
                message = (
                    f"{len(stale)} rows of {chain.contract} have terms from before an adjustment, and none "
                    "has the adjusted ones. Is the file's day right?"
                )
                doubts.append(table.problem(stale[0], "contract", message))

    def _monthly(self, chain: Chain, rows: dict[NewSeries, int]) -> set[date]:
        """The monthly expiries of the rows' months. The market's usual day, if it comes after one, gets a remark."""
        expiries, monthly = {new.expiry for new in rows if not new.flex}, set()
        for month in sorted({Month(expiry.year, expiry.month) for expiry in expiries}):
            monthly.add(last_day := self.finder.directory.monthly_expiry(month, chain.contract))
            nominal = self.finder.directory.nominal_expiry(month, chain.contract.market)
            if last_day != nominal and nominal in expiries:
                self.job.remarks.append(
                    f"{chain.contract} is listed to expire on {long_date(nominal)}, "
                    f"but its monthly series stop trading on {long_date(last_day)}."
                )
        return monthly

    def _doubt_the_figures(self, chain: Chain, rows: dict[NewSeries, int]) -> None:
        """Doubt unlikely strikes and lots, except in rows that already have a doubt."""
        doubted = {doubt.row for doubt in self.job.doubts}
        rows = {new: number for new, number in rows.items() if number not in doubted}
        price = price_around(self.finder.directory.listing(chain.contract), chain.day)
        by_expiry = self.finder.directory.customs(chain.contract).lots_by_expiry
        for slip in (*strikes_far_from(price, chain, rows), *odd_lots(chain, rows, may_differ_by_expiry=by_expiry)):
            self.job.doubt_file(self.job.table.problem(*slip))


def _had_lot(chain: Chain, new: NewSeries) -> bool:
    return any(old.lot_size == new.lot_size for old in chain.named(Name(*new[:3]), chain.former))


def check(job: Job) -> list[Write]:
    found = _Check(job)
    job.each_row(found.row, *KEYS, "lepo")
    found.doubt()
    if found.new and not job.table.has("lot_size"):
        job.remarks.append("The file gives no lots. New series get that of their contract.")
    weigh_evidence(job, FOR_SERIES)
    writes: list[Any] = [
        partial(backdate_listing, contract=chain.contract, series_ids=sorted(keys), listed_on=chain.day, **job.acting)
        for chain, keys in found.earlier.items()
    ]
    # Writes run only once the doubts are confirmed.
    listing = partial(list_series, confirmed=True, **job.acting)
    # The earliest day first: a series that is in the file for several days is listed from that one.
    return writes + [
        partial(listing, contract=chain.contract, series=list(rows), listed_on=chain.day)
        for chain, rows in sorted(found.new.items(), key=lambda pair: pair[0].day)
    ]


KIND = Kind("series", "Series", "contracts.add_series", LAYOUT, check)
