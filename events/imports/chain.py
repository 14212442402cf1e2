"""Finding the series that a row names, by the terms that it had on the file's day."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache, cached_property, partial
from itertools import compress, count
from typing import Any, NamedTuple

from contracts.db.bulk import as_decimals, read_columns
from contracts.db.decimals import TERMS_DECIMALS
from contracts.files import known_columns as known
from contracts.files.columns import Conventions
from contracts.files.dates import EXCELS_FIRST, Month
from contracts.files.errors import BadValue, Lacking, RowRefused
from contracts.files.numbers import in_currency
from contracts.models import Contract, SeriesTerms
from contracts.models.series import TermsQuerySet
from contracts.queries.chains import terms_on
from contracts.reference.notation import long_date, trimmed

from .directory import Directory
from .evidence.subjects import Subject
from .job import Job
from .months import expiry_meant
from .unknown_rows import skip_unknown

# The columns that name a series, in the order in which `SeriesFinder.locate` takes them.
COLUMNS = (
    known.needed(known.CONTRACT),
    known.MARKET,
    known.DAY,
    known.needed(known.EXPIRY),
    known.TYPE,
    known.STRIKE,
    known.CURRENCY,
)
TELLING_APART = (known.LOT, known.VERSION, known.FLEX, known.SERIES_ID)
KEYS = tuple(column.key for column in (*COLUMNS, *TELLING_APART))
ANCHORS = ("expiry", "contract")


class Name(NamedTuple):
    expiry: date
    type: str
    strike: Decimal | None


class Listed(NamedTuple):
    lot_size: Decimal
    version: int
    flex: bool
    series_id: int


# From a `Name` to each `Listed` that has it. As plain tuples, which the garbage collector need not follow.
Index = dict[tuple[Any, ...], tuple[tuple[Any, ...], ...]]
# By strike, the places of the series in a chain's `listed`.
Ladder = dict[Decimal | None, tuple[int, ...]]


def _index(terms: TermsQuerySet) -> Index:
    expiries, types, strikes, lots, *rest = read_columns(
        terms, "series__expiry", "series__type", "strike", "lot_size", "version", "series__flex", "series_id"
    )
    names = zip(expiries, types, as_decimals(strikes, TERMS_DECIMALS), strict=True)
    return _by_name(zip(names, zip(as_decimals(lots, TERMS_DECIMALS), *rest, strict=True), strict=True))


def _by_name(entries: Iterable[tuple[tuple[Any, ...], tuple[Any, ...]]]) -> Index:
    index: Index = {}
    for name, listed in entries:
        index[name] = (*index[name], listed) if name in index else (listed,)
    return index


class Chain:
    """A contract's series on one day."""

    def __init__(self, contract: Contract, day: date, currency: str) -> None:
        self.contract, self.day, self.currency = contract, day, currency
        self.is_option = contract.is_option
        self.listed = terms_on(contract.pk, day)
        self._ladders: dict[date, dict[str, Ladder]] = {}

    @cached_property
    def terms(self) -> TermsQuerySet:
        return SeriesTerms.objects.filter(series__contract=self.contract).alive(self.day)

    @cached_property
    def by_name(self) -> Index:
        own = self.listed
        names = zip(own.expiries, own.types, own.strikes, strict=True)
        entries = zip(names, zip(own.lots, own.versions, own.flexes, own.keys, strict=True), strict=True)
        return _by_name(compress(entries, [withdrawn_on != self.day for withdrawn_on in own.withdrawals]))

    @cached_property
    def expiries(self) -> Mapping[date, Sequence[int]]:
        """Each with the places of its series in `listed`."""
        own = self.listed
        found: dict[date, array[int]] = defaultdict(partial(array, "I"))
        for place, expiry, withdrawn_on in zip(count(), own.expiries, own.withdrawals):
            if withdrawn_on != self.day:
                found[expiry].append(place)
        return dict(found)

    @cached_property
    def standard_expiries(self) -> set[date]:
        """Those that have a series that is not flexible."""
        own = self.listed
        traits = zip(own.expiries, own.flexes, own.withdrawals, strict=True)
        return {expiry for expiry, flex, withdrawn_on in traits if not flex and withdrawn_on != self.day}

    @cached_property
    def listed_later(self) -> Index:
        return _index(self.terms.filter(valid_from__gt=self.day, adjusted=False, series__withdrawn_on=None))

    def listed_before(self, ex_date: date) -> Index:
        """Those of `listed_later` that were there for this ex date."""
        later = self.terms.filter(valid_from__gt=self.day, adjusted=False, series__withdrawn_on=None)
        return _index(later.filter(valid_from__lt=ex_date))

    @cached_property
    def adjusted_later(self) -> Index:
        return _index(self.terms.filter(valid_from__gt=self.day, adjusted=True))

    @cached_property
    def former(self) -> Index:
        """The terms that an adjustment has replaced by this day."""
        return _index(self.terms.filter(valid_from__lte=self.day).exclude(pk__in=self.terms.on(self.day)))

    @cached_property
    def lots(self) -> dict[int, Decimal]:
        """By series id."""
        return {entry[3]: entry[0] for entries in self.by_name.values() for entry in entries}

    @cached_property
    def lots_by_expiry(self) -> dict[date, set[Decimal]]:
        """Flex series aside."""
        found: dict[date, set[Decimal]] = {}
        for (expiry, _, _), entries in self.by_name.items():
            found.setdefault(expiry, set()).update(entry[0] for entry in entries if not entry[2])
        return found

    def usual_lot(self, expiry: date) -> Decimal:
        """For a row that gives none: that of its expiry, or else of the latest one, or else the standard lot."""
        listed = {day: lots for day, lots in self.lots_by_expiry.items() if lots}
        lots = listed.get(expiry) or (listed[max(listed)] if listed else {self.contract.standard_lot})
        if len(lots) > 1:
            raise Lacking("lot_size", f"The series of {self.contract} have several lots, so a new one needs its own.")
        return min(lots)

    def _ladders_of(self, expiry: date) -> dict[str, Ladder]:
        """By type. They take a fifth of the memory that `by_name` does."""
        if expiry not in self._ladders:
            own, by_type = self.listed, self._ladders.setdefault(expiry, defaultdict(dict))
            for place in self.expiries.get(expiry, ()):
                ladder, strike = by_type[own.types[place]], own.strikes[place]
                ladder[strike] = (*ladder.get(strike, ()), place)
        return self._ladders[expiry]

    def _candidates(self, name: Name) -> Iterator[tuple[Any, ...]]:
        own = self.listed
        for place in self._ladders_of(name.expiry)[name.type].get(name.strike, ()):
            yield own.lots[place], own.versions[place], own.flexes[place], own.keys[place]

    def named(self, name: Name, among: Index | None = None) -> list[Listed]:
        return list(map(Listed._make, (self.by_name if among is None else among).get(name, ())))

    def match(self, name: Name, given: Sequence[Any], among: Index | None = None) -> int | None:
        """The series' id. `given` are the row's values for `Listed`'s fields, each None if the row does not say."""
        lot, version, flex, series_id = given
        found = []
        for candidate in self._candidates(name) if among is None else among.get(name, ()):
            if (
                (lot is None or lot == candidate[0])
                and (version is None or version == candidate[1])
                and (flex is None or flex == candidate[2])
                and (series_id is None or series_id == candidate[3])
            ):
                found.append(candidate)
        if len(found) > 1:
            raise RowRefused("strike" if name.strike else "expiry", _how_to_tell_apart(list(map(Listed._make, found))))
        return found[0][3] if found else None

    def find(self, name: Name, given: Sequence[Any]) -> int:
        if series_id := self.match(name, given):
            return series_id
        if name.expiry not in self.expiries and name not in self.adjusted_later:
            hint = f" {EXCELS_FIRST}" if name.expiry.day == 1 else ""
            raise RowRefused("expiry", f"There is no {self.describe(name)} {self.why_not(name)}{hint}")
        raise RowRefused(
            "strike" if name.strike else "expiry", f"There is no {self.describe(name)} {self.why_not(name)}"
        )

    def match_all(self, expiry: date, *given: Sequence[Any]) -> list[int] | None:
        """The ids of many options of one expiry, or None unless each row fits exactly one series.

        `given` are the rows' types, strikes and values for `Listed`'s fields, a column for each.
        """
        own, places = self.listed, self.expiries.get(expiry, ())
        traits = zip((own.types, own.strikes, own.lots, own.versions, own.flexes, own.keys), given, strict=True)
        stated = [(trait, column) for trait, column in traits if column[0] is not None or set(column) != {None}]
        ours = zip(*(map(trait.__getitem__, places) for trait, _ in stated), strict=True)
        theirs = zip(*(column for _, column in stated), strict=True)
        index = dict(zip(ours, map(own.keys.__getitem__, places), strict=True))
        try:
            return list(map(index.__getitem__, theirs)) if len(index) == len(places) else None
        except KeyError:
            return None

    def describe(self, name: Name) -> str:
        strike = "" if name.strike is None else f"{trimmed(name.strike, self.contract.strike_decimals):f}"
        return " ".join(filter(None, (self.contract.code, long_date(name.expiry), name.type, strike)))

    def why_not(self, name: Name) -> str:
        on = f"on {long_date(self.day)}."
        if name in self.by_name:
            return f"with this lot, version, flex or series_id {on}"
        if name in self.adjusted_later:
            return f"{on} A series has these terms only from a later ex date. Is the file's day right?"
        if name in self.former:
            return f"{on} A series had these terms before it was adjusted. Is the file's day right?"
        return f"{on} If it was listed by then, import the series for that day first."


def _how_to_tell_apart(found: Sequence[Listed]) -> str:
    for key in Listed._fields:
        values = [getattr(candidate, key) for candidate in found]
        if len(set(values)) == len(values):
            shown = (f"{trimmed(v):f}" if isinstance(v, Decimal) else str(v).lower() for v in sorted(values))
            return f"This fits {len(found)} series. Tell them apart by a {key} column: {' or '.join(shown)}."
    raise AssertionError("series ids always differ")


class SeriesFinder:
    def __init__(self, job: Job) -> None:
        job.require_day()
        self.job, self.directory = job, Directory(job)
        self._has_types = job.table.has("type")
        skip_unknown(job, "contract", self._is_listed, "contract", "market", "type")
        self.directory.lock_named_contracts()
        self._expiry_in = cache(self._choose_expiry)
        self._subject = cache(self._describe)
        self._place = cache(self._find_place)
        self._chain = cache(self._open_chain)
        self._shared_chain = cache(
            lambda contract, day: Chain(contract, day, self.directory.listing(contract).currency)
        )

    def _kind(self, is_option: bool) -> str | None:
        if not self._has_types:
            return None
        return Contract.Kind.OPTION if is_option else Contract.Kind.FUTURE

    def _is_listed(self, code: str, market: str, written_type: str) -> bool:
        try:
            kind = self._kind(bool(known.TYPE.read(written_type, Conventions("", ""))))
        except BadValue:
            kind = None
        return not (code or market) or self.directory.lists(code, market, kind)

    def _open_chain(self, code: str, market: str | None, own_day: date | None, is_option: bool) -> Chain:
        contract, day = self.directory.contract(code, market, self._kind(is_option)), self.job.day_of(own_day)
        self.directory.refuse_if_pending(contract, day)
        return self._shared_chain(contract, day)

    def _choose_expiry(self, chain: Chain, month: Month) -> date:
        """A doubt about a month is raised once, at the first row that has it."""
        usual = self.directory.expiry(month, chain.contract.market)
        # A series that is on record under the market's usual day keeps answering to its month.
        if usual not in chain.standard_expiries:
            usual = self.directory.monthly_expiry(month, chain.contract)
        if not self.job.is_file:
            return usual  # programs rely on this
        nominal = partial(self.directory.nominal_expiry, market=chain.contract.market)
        expiry, doubt = expiry_meant(chain.contract.code, chain.standard_expiries, usual, nominal)
        if doubt and expiry is None:
            raise RowRefused("expiry", doubt)
        if doubt:
            self.job.doubt_file(self.job.table.problem(self.job.row, "expiry", doubt))
        return expiry or usual

    def _describe(self, chain: Chain, expiry: date) -> Subject:
        contract = chain.contract
        venues = frozenset({contract.market.calendar})
        # A title may name the share's own exchange, but one on which another market lists contracts is that market.
        if (exchange := self.directory.listing(contract).exchange) not in self.directory.market_exchanges:
            venues |= {exchange}
        calendar = self.directory.calendar(contract.market)
        return Subject(contract.company, chain.currency, chain.day, calendar, venues, contract, expiry)

    def _find_place(
        self, code: str, market: str | None, day: date | None, expiry: Any, is_option: bool, currency: str | None
    ) -> tuple[Chain, date, Subject]:
        """What the many rows of one expiry have in common."""
        chain = self._chain(code, market, day, is_option)
        if currency not in (None, chain.currency):
            raise RowRefused("currency", f"The figures of {chain.contract} must be in {chain.currency}.")
        if not isinstance(expiry, date):
            expiry = self._expiry_in(chain, expiry)
        return chain, expiry, self._subject(chain, expiry)

    def locate(
        self,
        code: str,
        market: str | None,
        day: date | None,
        expiry: Any,
        type_: str | None,
        strike: Any,
        currency: str | None,
    ) -> tuple[Chain, Name]:
        chain, expiry, subject = self._place(code, market, day, expiry, bool(type_ or strike), currency)
        contract, job = chain.contract, self.job
        job.subjects[job.row] = subject
        if not chain.is_option:
            if type_ or strike:  # many systems fill a future's strike with 0
                raise RowRefused(
                    "type" if type_ else "strike", f"{contract} is a future, which has no strike, call or put."
                )
            return chain, Name(expiry, "", None)
        if not type_ or strike is None:
            raise Lacking(
                "strike" if type_ else "type", f"{contract} is an option, so each row needs C or P and a strike."
            )
        return chain, Name(expiry, type_, in_currency(strike, chain.currency, "strike"))
