"""The daily files of India's exchanges ("bhavcopy"), known by their headings. Each covers a whole market."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from .columns import Layout, RawCell, as_text
from .dates import readings_of
from .words import folded


@dataclass(frozen=True)
class DailyFile:
    title: str
    gives: str  # the key of the column that tells which kinds of import the file is for
    marks: frozenset[str]  # the folded headings by which it is known
    columns: Mapping[str, str]  # by folded heading. No other column is read
    sorted_by: str  # the heading under which a row says what it is about
    wanted: frozenset[str]
    others: str  # what the rows that are not wanted are about
    exchange: str | None = None
    currency: str = "INR"


_ON_SHARES = frozenset({"FUTSTK", "OPTSTK", "STF", "STO"})
# NSE's series and BSE's groups of ordinary trading. Block deals and same-day settlement have closes of their own.
_SHARES = frozenset({"EQ", "BE", "BZ", "SM", "ST", "A", "B", "T", "X", "XT", "Z"})
_NOT_ON_SHARES, _NOT_SHARES = "indices and other instruments", "bonds, block deals and other trading"
_UDIFF = frozenset({"traddt", "fininstrmtp", "tckrsymb"})

DAILY_FILES = (
    DailyFile(
        "NSE's daily file of futures and options, in the old layout",
        "expiry",
        frozenset({"instrument", "symbol", "expirydt", "strikepr"}),
        {
            "symbol": "contract",
            "expirydt": "expiry",
            "strikepr": "strike",
            "optiontyp": "type",
            "optiontype": "type",
            "settlepr": "settlement_price",
            "openint": "open_interest",
            "timestamp": "date",
        },
        "instrument",
        _ON_SHARES,
        _NOT_ON_SHARES,
    ),
    DailyFile(
        "a daily file of futures and options, in the UDiFF layout",
        "expiry",
        _UDIFF | {"xprydt"},
        {
            "traddt": "date",
            "tckrsymb": "contract",
            "xprydt": "expiry",
            "strkpric": "strike",
            "optntp": "type",
            "sttlmpric": "settlement_price",
            "opnintrst": "open_interest",
            "newbrdlotqty": "lot_size",
        },
        "fininstrmtp",
        _ON_SHARES,
        _NOT_ON_SHARES,
    ),
    DailyFile(
        "a daily file of shares, in the UDiFF layout",
        "close",
        _UDIFF | {"sctysrs"},
        {"traddt": "date", "src": "exchange", "isin": "isin", "tckrsymb": "company", "clspric": "close"},
        "sctysrs",
        _SHARES,
        _NOT_SHARES,
    ),
    DailyFile(
        "NSE's daily file of shares, in the old layout",
        "close",
        frozenset({"symbol", "series", "close", "tottrdqty"}),
        {"symbol": "company", "isin": "isin", "close": "close", "timestamp": "date"},
        "series",
        _SHARES,
        _NOT_SHARES,
        "XNSE",
    ),
    DailyFile(
        "NSE's daily file of shares, with deliveries",
        "close",
        frozenset({"symbol", "series", "date1", "closeprice"}),
        {"symbol": "company", "closeprice": "close", "date1": "date"},
        "series",
        _SHARES,
        _NOT_SHARES,
        "XNSE",
    ),
)


def daily_file_with(headings: Sequence[str], layout: Layout) -> DailyFile | None:
    names = set(map(folded, headings))
    return next((file for file in DAILY_FILES if file.gives in layout.by_key and file.marks <= names), None)


class DailyRows:
    """Picks a daily file's rows, and takes out what only looks like a settlement price."""

    def __init__(self, file: DailyFile, headings: Sequence[str]) -> None:
        names = list(map(folded, headings))
        self._file, self._sort = file, names.index(file.sorted_by)
        self._places = {file.columns[name]: place for place, name in enumerate(names) if name in file.columns}
        self._unwanted = self._expiring = 0

    def taken(self, row: Sequence[RawCell]) -> Sequence[RawCell] | None:
        if as_text(row[self._sort]).upper() not in self._file.wanted:
            self._unwanted += 1
            return None
        if not self._is_an_expiring_option(row):
            return row
        # On its last day, an option has the share's price or 0 in this column.
        self._expiring += 1
        return ["" if place == self._places["settlement_price"] else cell for place, cell in enumerate(row)]

    def _is_an_expiring_option(self, row: Sequence[RawCell]) -> bool:
        places = self._places
        if not places.keys() >= {"type", "expiry", "date", "settlement_price"}:
            return False
        is_last_day = _is_one_day(row[places["expiry"]], row[places["date"]])
        return is_last_day and folded(as_text(row[places["type"]])) not in ("", "xx")

    @property
    def notes(self) -> list[str]:
        notes = [f"This is {self._file.title}."]
        if self._unwanted:
            notes.append(f"Rows of {self._file.others} are left out: {self._unwanted:,}.")
        if self._expiring:
            notes.append(f"Options that expire on the file's day have no price of their own in it: {self._expiring:,}.")
        return notes


@lru_cache(maxsize=256)
def _is_one_day(expiry: RawCell, day: RawCell) -> bool:
    return expiry == day or readings_of(as_text(expiry)) == readings_of(as_text(day)) != set()
