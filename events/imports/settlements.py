"""Settlement prices and open interest."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cache, partial
from itertools import groupby
from math import gcd
from operator import itemgetter
from typing import Any

from contracts.db.bulk import records_of
from contracts.files import known_columns as known
from contracts.files.columns import Layout
from contracts.files.errors import RowRefused, UnreadableFile
from contracts.files.numbers import in_currency
from contracts.files.share_symbols import in_contracts
from contracts.files.sides import calls_beside_puts
from contracts.queries.chains import contracts_priced
from contracts.reference.notation import trimmed
from contracts.services.access import announce_change
from contracts.services.prices import Quote, can_all_be_stored, differs, problem_with, quotes_on, store_settlements

from .chain import ANCHORS, COLUMNS, KEYS, TELLING_APART, Chain, Name, SeriesFinder
from .evidence.rules import FOR_PRICES, weigh_evidence
from .job import ADDED, CHANGED, EXAMPLES, LEFT, Job, Kind, Row, Write, blaming
from .price_slips import doubt_settlements

LAYOUT = Layout((*COLUMNS, known.SETTLEMENT_PRICE, known.OPEN_INTEREST, *TELLING_APART), ANCHORS, calls_beside_puts)
UNKNOWN = Quote()
# Pence for pounds, or a lost decimal mark, with room for a real correction on top.
ABOUT_100 = (50, 200)
NO_COINCIDENCE = 12  # series whose open interest has a common factor
SHORTEST_LADDER = 8  # fewer rows are quicker one by one
# A row's contract, market, day, expiry and currency. The `KEYS` follow its number, price and open interest.
_SAME_EXPIRY = itemgetter(3, 4, 5, 6, 9)


class _Check:
    def __init__(self, job: Job) -> None:
        self.job, self.finder = job, SeriesFinder(job)
        self.stored: dict[Chain, dict[int, Quote]] = {}
        self.quotes: dict[Chain, dict[int, Quote]] = {}
        self.rows_with_news: dict[Chain, dict[int, int]] = {}
        self._priced_on = cache(partial(contracts_priced, self.finder.directory.named_contracts))

    def screen(self, rows: list[Row]) -> Iterator[Row]:
        """Most of a day's file is ladders of new prices. Whatever else there is gets the close look of `row`."""
        for _, alike in groupby(rows, _SAME_EXPIRY):
            ladder = list(alike)
            has_examples = len(self.job.examples[ADDED]) >= EXAMPLES
            if not (has_examples and len(ladder) >= SHORTEST_LADDER and self._take_if_plain(ladder)):
                yield from ladder

    def _take_if_plain(self, ladder: list[Row]) -> bool:
        """Do what `row` would, if each row gives one option its first price, and none has anything to object to."""
        numbers, prices, interests, _, _, _, _, types, strikes, _, *telling_apart = zip(*ladder, strict=True)
        job = self.job
        if job.table.daily_file or not all(types) or set(map(type, prices + strikes)) != {Decimal}:
            return False
        job.row = numbers[0]
        try:
            chain, name = self.finder.locate(*ladder[0][3:10])
            self._open(chain)
        except RowRefused:
            return False
        keys = chain.match_all(name.expiry, types, strikes, *telling_apart)
        if keys is None or len(set(keys)) < len(keys) or not can_all_be_stored(prices, interests):
            return False
        if not (self.stored[chain].keys().isdisjoint(keys) and self.quotes[chain].keys().isdisjoint(keys)):
            return False
        self.quotes[chain].update(zip(keys, records_of(Quote, prices, interests), strict=True))
        self.rows_with_news[chain].update(zip(keys, numbers, strict=True))
        job.subjects |= dict.fromkeys(numbers, job.subjects[job.row])
        job.counts[ADDED] += len(keys)
        return True

    def row(self, number: int, price: Any, open_interest: int | None, *naming: Any) -> None:
        chain, name = self.finder.locate(*naming[:7])
        self._open(chain)
        key = chain.find(name, naming[7:])
        if self.job.table.daily_file:
            open_interest = in_contracts(open_interest, chain.lots[key])
        stored = self.stored[chain].get(key)
        before = stored or UNKNOWN
        # What the file does not know leaves what is stored alone.
        price = before.price if price is None else in_currency(price, chain.currency, "settlement_price")
        quote = Quote(price, before.open_interest if open_interest is None else open_interest)
        if problem := problem_with(quote):
            raise RowRefused(problem[0].replace("price", "settlement_price"), problem[1])
        earlier = self.quotes[chain].setdefault(key, quote)
        if earlier is not quote and earlier != quote:
            raise RowRefused(
                "settlement_price", f"An earlier row gives {chain.describe(name)} other figures: {_shown(earlier)}."
            )
        is_news = earlier is quote and differs(quote, stored)
        if is_news:
            self.rows_with_news[chain][key] = number
        outcome = LEFT if not is_news else ADDED if before == UNKNOWN else CHANGED
        if outcome == CHANGED and before.price and price:
            self._doubt_the_unit(number, before.price, price, chain.currency)
        self.job.tally(outcome, number, _example, chain, name, quote, before if outcome == CHANGED else None)

    def _doubt_the_unit(self, number: int, before: Decimal, price: Decimal, currency: str) -> None:
        low, high = sorted((before, price))
        if low * ABOUT_100[0] <= high <= low * ABOUT_100[1]:
            size = "100 times" if price > before else "a hundredth of"
            message = f"This is about {size} the price that it replaces ({trimmed(before, 2):f}). Is it in {currency}?"
            self.job.doubts.append(self.job.table.problem(number, "settlement_price", message))

    def doubt_shares(self) -> None:
        """Only the exchange's own daily file is known to count shares. A file that was made from it may do so too."""
        for chain, rows in self.rows_with_news.items():
            if not self.finder.directory.customs(chain.contract).counts_shares:
                continue
            held = {key: count for key in rows if (count := self.quotes[chain][key].open_interest)}
            if held and all(chain.lots[key] > 1 and count % chain.lots[key] == 0 for key, count in held.items()):
                message = f"Each figure of {chain.contract} is a multiple of its lot. Are these shares? Give contracts."
                self.job.doubt_file(self.job.table.problem(rows[next(iter(held))], "open_interest", message))

    def doubt_lots(self) -> None:
        """A file without lots still shows a larger one: all open interest of an expiry is then a multiple of it."""
        for chain, rows in self.rows_with_news.items():
            held: dict[date, dict[int, int]] = defaultdict(dict)
            for (expiry, _, _), entries in chain.by_name.items():
                for *_, key in entries:
                    if key in rows and (count := self.quotes[chain][key].open_interest):
                        held[expiry][key] = count
            for counts in held.values():
                if len(counts) >= NO_COINCIDENCE and (factor := gcd(*counts.values())) > 1:
                    key = next(iter(counts))
                    lot = trimmed(chain.lots[key] * factor)
                    message = f"All open interest in this expiry fits a lot of {lot:f}. Is that its lot?"
                    self.job.doubt_file(self.job.table.problem(rows[key], "open_interest", message))

    def store(self, chain: Chain) -> None:
        quotes = self.quotes[chain]
        changed = {key: quotes[key] for key in self.rows_with_news[chain]}
        store_settlements(chain.contract, chain.day, changed, self.stored[chain], **self.job.acting)

    def _open(self, chain: Chain) -> None:
        if chain in self.stored:
            return
        calendar = self.finder.directory.calendar(chain.contract.market)
        if reason := blaming("date", calendar.no_close_reason, chain.day, self.job.now):
            raise RowRefused("date", reason)
        is_priced = chain.contract.pk in self._priced_on(chain.day)
        self.stored[chain] = quotes_on(chain.contract, chain.day) if is_priced else {}
        self.quotes[chain], self.rows_with_news[chain] = {}, {}


def _example(chain: Chain, name: Name, quote: Quote, replaced: Quote | None) -> str:
    return f"{chain.describe(name)}: {_shown(quote)}" + (f", was {_shown(replaced)}" if replaced else "")


def _shown(quote: Quote) -> str:
    price = "unknown" if quote.price is None else f"{trimmed(quote.price, 2):f}"
    return f"price {price}, open interest {'unknown' if quote.open_interest is None else quote.open_interest}"


def check(job: Job) -> list[Write]:
    if not (job.table.has("settlement_price") or job.table.has("open_interest")):
        sentences = [
            "No column was found for settlement_price or open_interest.",
            job.table.suggest("settlement_price"),
        ]
        raise UnreadableFile(" ".join(filter(None, sentences)), list(job.table.headings))
    found = _Check(job)
    job.each_row(found.row, "settlement_price", "open_interest", *KEYS, screen=found.screen)
    if job.table.has("open_interest") and not job.table.daily_file:
        found.doubt_shares()
    if job.table.daily_file and not job.table.has("lot_size"):
        found.doubt_lots()
    weigh_evidence(job, FOR_PRICES)
    if not job.table.problems:
        doubt_settlements(job, found.stored, found.quotes, found.rows_with_news, found.finder.directory)
    changed = [chain for chain, rows in found.rows_with_news.items() if rows]
    writes: list[Write] = [partial(found.store, chain) for chain in changed]
    return [*writes, partial(announce_change, [chain.contract.company_id for chain in changed])] if changed else []


KIND = Kind("settlements", "Settlement prices and open interest", "contracts.add_settlement", LAYOUT, check)
