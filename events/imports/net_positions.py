"""Positions that are given as one signed number, or as a quantity and a side."""

from collections.abc import Iterator
from decimal import Decimal

from contracts.files.columns import Column, Holds, one_of
from contracts.files.errors import Problem, RowRefused
from contracts.files.headings import best_column
from contracts.files.table import Table
from contracts.services.positions import Holding

LONG, SHORT = "long", "short"
NET = Column(
    "net",
    Holds.NUMBER,
    "Instead of long and short: positive is long, negative is short",
    "net position, net pos, net qty, net quantity, net balance, net ls balance, net long short, position nette, "
    "solde net, netto, nettoposition, nettobestand, nettopositie",
    "position, pos, quantity, qty, balance, quantité, solde, saldo, bestand, anzahl, positie, aantal",
)
SIDE = Column(
    "side",
    Holds.TEXT,
    "Long or short, if net has no sign",
    "long/short, l/s, buy/sell, b/s, long short indicator, direction, achat/vente, kauf/verkauf, koop/verkoop",
    refine=one_of(
        {
            LONG: "long, l, buy, b, bought, achat, acheteur, kauf, koop",
            SHORT: "short, s, sell, sold, vente, vendeur, verkauf, verkoop",
        },
        "long or short",
    ),
)


def holding_of(long: int | None, short: int | None, net: Decimal | None, side: str | None) -> Holding:
    if net is None:
        if long is None or short is None:
            raise RowRefused("long" if long is None else "short", "This is needed, and unknown is not zero.")
        return Holding(long, short)
    if net != int(net):
        raise RowRefused("net", "This must be a whole number of contracts.")
    if side == LONG and net < 0:
        raise RowRefused("side", "The position is negative, and so it is short.")
    signed = -abs(int(net)) if side == SHORT else int(net)
    if long is None and short is None:
        return Holding(max(signed, 0), max(-signed, 0))
    holding = Holding(signed + (short or 0) if long is None else long, (long or 0) - signed if short is None else short)
    if min(holding) < 0 or abs(holding.long - holding.short) != abs(signed):
        raise RowRefused("net", "This is not the difference between the row's long and short positions.")
    return holding


def unsigned_quantities(table: Table) -> Iterator[Problem]:
    """A column such as "Quantity" with no negative number may have its side in a column that is not read."""
    if not table.has("net") or table.has("side") or best_column(table.heading("net"), table.layout) != (1, "net"):
        return
    if not any(value and value < 0 for value in table.values("net")):
        message = "No row is negative and no column gives the side, so every position is taken as long. Is that so?"
        yield Problem(table.header_row, table.heading("net"), "", message)
