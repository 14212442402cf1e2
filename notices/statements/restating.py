"""What a restatement would issue: the positions and prices on file, where they differ from the issued ones."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from contracts.models import Member
from contracts.reference.notation import grouped, long_date, plain
from events.calculation.price_checks.findings import Finding
from events.calculation.warnings import WarningCode
from events.results.correction_diff import NOTHING

from ..models.content import LinkedWarning
from ..models.restatements import Change, FirmDifference, RestatementContent
from ..review.codes import ReviewCode
from .authors import Place, entries_that_changed, position_entries, price_entries
from .balance import market_balance
from .basis import Basis, Book, all_of, book_as_json
from .ex_prices import series_named
from .figures import NoticeFigures

CHANGES_LISTED = 100


@dataclass(frozen=True)
class Restating:
    figures: NoticeFigures
    issued: Basis
    on_file: Basis
    doubts: list[Finding]

    @cached_property
    def changed_prices(self) -> dict[int, Decimal]:
        """Those that some position rests on."""
        held = {
            key for book in self._books.values() for key, _ in self.figures.nets(all_of(book), self.issued.ex_prices)
        }
        return {
            key: price
            for key, price in self.on_file.ex_prices.items()
            if key in held
            and price != self.issued.ex_prices.get(key)
            and (key in self.issued.ex_prices or self.figures.takes_ex_price(key))
        }

    @cached_property
    def changed_places(self) -> list[Place]:
        nets, prices = self.figures.nets, self.issued.ex_prices
        return sorted(
            (member_id, contract_id)
            for member_id, book in self.on_file.books.items()
            for contract_id, rows in book.items()
            if nets(rows, prices) != nets(self._issued_book(member_id).get(contract_id, []), prices)
        )

    def __bool__(self) -> bool:
        return bool(self.changed_places or self.changed_prices)

    def _issued_book(self, member_id: int) -> Book:
        return self.issued.books.get(member_id, {})

    @cached_property
    def _books(self) -> dict[int, Book]:
        books = {member_id: dict(book) for member_id, book in self.issued.books.items()}
        for member_id, contract_id in self.changed_places:
            books.setdefault(member_id, {})[contract_id] = self.on_file.books[member_id][contract_id]
        return books

    @property
    def restated(self) -> Basis:
        return Basis(self._books, self.issued.ex_prices | self.changed_prices)

    @cached_property
    def _members(self) -> dict[int, Member]:
        return Member.objects.in_bulk(self._books)

    @cached_property
    def content(self) -> RestatementContent:
        changes = [*self._price_changes(), *self._position_changes()]
        return {
            "currency": self.figures.payment_currency,
            "firms": sorted(self._firms(), key=lambda firm: firm["member"]),
            "changes": changes[:CHANGES_LISTED],
            "change_count": len(changes),
            "balance": market_balance(self.figures, self.restated),
            "entries": sorted(set(self._audit_entries())),
        }

    @cached_property
    def warnings(self) -> list[LinkedWarning]:
        found: list[LinkedWarning] = [
            {"code": str(WarningCode.UNUSUAL_PRICES), "message": finding.message}
            for finding in self.doubts
            if series_named(finding) & self.changed_prices.keys()
        ]
        before, after = market_balance(self.figures, self.issued), self.content["balance"]
        if self.issued.books and after["unbalanced_series"] > before["unbalanced_series"] == 0:
            message = (
                f"The market was in balance. Long and short would now differ in {after['unbalanced_series']} series, "
                f"and the cash would sum to {self.figures.payment_currency} {grouped(Decimal(after['net']))}."
            )
            found.append({"code": str(ReviewCode.UNBALANCED), "message": message})
        return found

    @cached_property
    def fingerprint(self) -> str:
        books = {key: book_as_json(book) for key, book in self._books.items()}
        whole = [self.figures.notice.pk, books, self.restated.ex_prices, self.content, self.warnings]
        return hashlib.sha256(json.dumps(whole, sort_keys=True, default=str).encode()).hexdigest()

    def _firms(self) -> Iterator[FirmDifference]:
        moved, restated = {member_id for member_id, _ in self.changed_places}, self.restated
        for member_id, book in self._books.items():
            before = self.figures.cash(all_of(self._issued_book(member_id)), self.issued.ex_prices)
            after = self.figures.cash(all_of(book), restated.ex_prices)
            if member_id in moved or before != after:
                old, new = sum(before.values(), NOTHING), sum(after.values(), NOTHING)
                member = self._members[member_id]
                yield {
                    "member": member.code,
                    "name": member.name,
                    "issued": f"{old:f}",
                    "restated": f"{new:f}",
                    "difference": f"{new - old:f}",
                }

    def _name(self, series_id: int) -> str:
        line = self.figures.lines[series_id].now
        strike = "" if line.old_strike is None else f"{line.old_strike:f}"
        return " ".join(filter(None, (line.code, long_date(line.expiry), line.type, strike)))

    def _price_changes(self) -> Iterator[Change]:
        for key, price in sorted(self.changed_prices.items()):
            old = self.issued.ex_prices.get(key)
            what = f"Ex-date price of {self._name(key)}"
            yield {"what": what, "old": "" if old is None else plain(old, 2), "new": plain(price, 2)}

    def _position_changes(self) -> Iterator[Change]:
        for member_id, contract_id in self.changed_places:
            old, new = (
                {row[:2]: f"{row.long} long, {row.short} short" for row in book.get(contract_id, ())}
                for book in (self._issued_book(member_id), self._books[member_id])
            )
            for key in sorted({*old, *new}):
                if old.get(key) != new.get(key) and key[0] in self.figures.lines:
                    account = key[1].replace("_", " ")
                    what = f"{self._members[member_id]}, {account} account: {self._name(key[0])}"
                    yield {"what": what, "old": old.get(key, ""), "new": new.get(key, "closed")}

    def _audit_entries(self) -> Iterator[int]:
        market_event = self.figures.notice.market_event
        for (member_id, contract_id), entries in position_entries(market_event, self.changed_places).items():
            issued = self._issued_book(member_id).get(contract_id)
            if issued is not None:
                entries = entries_that_changed(entries, issued, self._books[member_id][contract_id])
            yield from (entry.pk for entry in entries)
        contract_ids = self.figures.contract_ids.values()
        yield from (entry.pk for entry in price_entries(market_event, contract_ids, self.changed_prices))
