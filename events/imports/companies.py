"""Companies, each market's price source, and contracts: one row for each contract."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django.db import transaction

from contracts.files import known_columns as known
from contracts.files.columns import Column, Holds, Layout, one_of
from contracts.files.errors import RowRefused
from contracts.models import Company, Contract, Listing, Market

from .directory import Directory
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write
from .price_sources import EXCHANGE, PRICE_NAME
from .records import Saver

_KINDS = {
    "option": "option, options, opt, o, equity option, stock option, aktienoption, optie",
    "future": "future, futures, fut, f, stock future, single stock future, ssf, aktienfuture, contrat à terme",
    "dividend_future": "dividend future, dividend futures, ssdf, dividenden future, future sur dividende",
}
_SETTINGS = (
    Column(
        "kind",
        Holds.TEXT,
        "Option, future or dividend future",
        "contract type, product type, instrument type, produkttyp",
        "type, typ, art, soort",
        refine=one_of(_KINDS, "option, future or dividend future"),
    ),
    replace(
        known.LOT,
        key="standard_lot",
        about="Shares per standard contract",
        names=f"lot size, standard lot size, standard contract size, {known.LOT.names}",
    ),
    Column("strike_decimals", Holds.COUNT, "For options: 2 if it is left out; needed for pence"),
    Column("price_decimals", Holds.COUNT, "4 if it is left out"),
    Column("tick", Holds.NUMBER, "Only on a market whose contracts have ticks", "tick size", in_template=False),
    Column(
        "exercise",
        Holds.TEXT,
        "For options: American if it is left out",
        "exercise style, exercise type, style, ausübungsart, type d'exercice, uitoefenstijl",
        refine=one_of(
            {
                "american": "american, a, américain, américaine, amerikanisch, amerikaans",
                "european": "european, e, européen, européenne, europäisch, europees",
            },
            "American or European",
        ),
    ),
    Column(
        "settlement",
        Holds.TEXT,
        "Delivery or cash; if it is left out, cash for a dividend future and otherwise delivery",
        "settlement type, règlement, erfüllung, abwicklung, afwikkeling",
        refine=one_of(
            {
                "delivery": "delivery, physical, p, livraison, physique, lieferung, physisch, levering, fysiek",
                "cash": "cash, c, espèces, bar, barausgleich, contant",
            },
            "delivery or cash",
        ),
    ),
)
_SOURCE = (EXCHANGE, PRICE_NAME, known.CURRENCY)
LAYOUT = Layout(
    (known.needed(known.ISIN), known.COMPANY, known.MARKET, known.CONTRACT, *_SETTINGS, *_SOURCE), ("isin",)
)
_KEYS = [column.key for column in LAYOUT.columns]


def _need(row: dict[str, Any], what: str, *keys: str) -> None:
    for key in keys:
        if row[key] is None:
            raise RowRefused(key, f"This is needed for {what}.")


class _Check:
    def __init__(self, job: Job) -> None:
        self.job, self.directory, self.saver = job, Directory(job), Saver(job)
        self.directory.lock_named_companies()

    @transaction.atomic
    def row(self, number: int, *values: Any) -> None:
        row = dict(zip(_KEYS, values, strict=True))
        company = Company.objects.filter(isin=row["isin"]).first() or Company(isin=row["isin"])
        if is_new := not company.pk:
            _need(row, "a new company", "company")
        changes = self.saver.save(company, {"name": row["company"]}, number, {"name": "company"})
        what = company.name
        if row["contract"]:
            market = self.directory.market(row["market"])
            if market is None:
                raise RowRefused("market", "Say which market lists the contract.")
            changes += self._listing(company, market, row, number)
            contract = self._contract(company, market, row)
            is_new, what = not contract.pk, f"{company}: {contract} on {market}"
            settings = {column.key: row[column.key] for column in _SETTINGS}
            settings["standard_lot"] = row["standard_lot"] and Decimal(row["standard_lot"])
            # Elsewhere, a list of contracts gives the step of their quotes under this name.
            settings["tick"] = row["tick"] and Decimal(row["tick"]) if market.has_ticks else None
            changes += self.saver.save(contract, settings, number, {"code": "contract"})
        self.job.tally(ADDED if is_new else CHANGED if changes else LEFT, number, lambda: "; ".join([what, *changes]))

    def _listing(self, company: Company, market: Market, row: dict[str, Any], number: int) -> list[str]:
        listing = company.listings.filter(market=market).first() or Listing(company=company, market=market)
        if not listing.pk:
            _need(row, f"the company's first contract on {market}", "exchange")
            row["currency"] = row["currency"] or market.currency_for(row["exchange"])
            row["price_name"] = row["price_name"] or market.price_name
            _need(row, f"the company's first contract on {market}", "currency")
        return self.saver.save(listing, {column.key: row[column.key] for column in _SOURCE}, number, {})

    def _contract(self, company: Company, market: Market, row: dict[str, Any]) -> Contract:
        contract = market.contracts.filter(code=row["contract"]).first()
        if contract is None:
            _need(row, "a new contract", "kind", "standard_lot")
            if row["kind"] == "option" and company.listings.filter(market=market, currency="GBX").exists():
                _need(row, "an option in pence, whose strikes usually have no decimals", "strike_decimals")
            settlement = Contract.usual_settlement(row["kind"])
            return Contract(company=company, market=market, code=row["contract"], settlement=settlement)
        if contract.company != company:
            raise RowRefused("contract", f"On {market} this code belongs to {contract.company}.")
        if row["kind"] not in (None, contract.kind) and contract.series.exists():
            raise RowRefused(
                "kind", f"{contract} has series, so it stays of the kind {contract.get_kind_display().lower()}."
            )
        if row["kind"] == Contract.Kind.DIVIDEND_FUTURE != contract.kind:
            row["settlement"] = row["settlement"] or Contract.Delivery.CASH
        return contract


def check(job: Job) -> list[Write]:
    job.each_row(_Check(job).row, *_KEYS)
    return []


KIND = Kind("companies", "Companies and contracts", "contracts.add_company", LAYOUT, check, can_skip_unknown=False)
