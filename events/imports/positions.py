"""What members hold, by account."""

from collections import defaultdict
from functools import cache, partial
from typing import Any

from contracts.files.columns import Column, Holds, Layout, one_of
from contracts.files.errors import RowRefused
from contracts.files.words import folded
from contracts.models import Member, Position
from contracts.services.positions import Holding, holdings_on, record_positions
from contracts.services.prices import MAX_COUNT

from .chain import ANCHORS, COLUMNS, KEYS, TELLING_APART, Chain, SeriesFinder
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write

_ACCOUNTS = {
    Position.Account.HOUSE.value: (
        "house, h, own, prop, proprietary, principal, p, p1, p2, maison, compte propre, eigen, "
        "eigenhandel, huis, eigen rekening"
    ),
    Position.Account.CLIENT.value: (
        "client, clients, c, customer, agent, agency, a, a1, a2, a3, a4, a5, a6, a7, a8, a9, "
        "kunde, kunden, klant, klanten, cliënt"
    ),
    Position.Account.MARKET_MAKER.value: (
        "market maker, mm, m, m1, m2, liquidity provider, teneur de marché, animateur, marktmaker"
    ),
}
_OWN = (
    Column(
        "member",
        Holds.TEXT,
        "The firm's code or name",
        "member code, member id, clearing member, firm, participant, membre, adhérent, "
        "mitglied, teilnehmer, lid, deelnemer",
        required=True,
    ),
    Column(
        "account",
        Holds.TEXT,
        "House, client or market maker",
        "account type, compte, type de compte, konto, kontoart, rekening, rekeningsoort",
        required=True,
        refine=one_of(_ACCOUNTS, "house, client or market maker"),
    ),
    Column(
        "long",
        Holds.COUNT,
        "Contracts; write 0 for none",
        "long position, long qty, long quantity, position longue, position acheteuse, kaufposition, longpositie",
        "achat",
        required=True,
    ),
    Column(
        "short",
        Holds.COUNT,
        "Contracts; write 0 for none",
        "short position, short qty, short quantity, position courte, position vendeuse, verkaufsposition, shortpositie",
        "vente",
        required=True,
    ),
)
LAYOUT = Layout((*_OWN[:2], *COLUMNS, *_OWN[2:], *TELLING_APART), ANCHORS)


class _Check:
    def __init__(self, job: Job) -> None:
        self.job, self.finder = job, SeriesFinder(job)
        self.member = cache(self._member)
        self.stored = cache(lambda member, chain: holdings_on(member, chain.contract, chain.day))
        self.holdings: dict[tuple[Member, Chain], dict[tuple[int, str], Holding]] = defaultdict(dict)

    def _member(self, name: str) -> Member:
        members = list(Member.objects.all())
        found = [member for member in members if member.code == name.upper()] or [
            member for member in members if folded(member.name) == folded(name)
        ]
        if len(found) != 1:
            raise RowRefused("member", "This is not the code of a member firm. An administrator adds firms.")
        return found[0]

    def row(self, number: int, member_name: str, account: str, long: int, short: int, *naming: Any) -> None:
        member, (chain, name) = self.member(member_name), self.finder.locate(*naming[:7])
        key, holding = (chain.find(name, naming[7:]), account), Holding(long, short)
        if max(holding) > MAX_COUNT:
            raise RowRefused("long" if long > short else "short", f"A position is at most {MAX_COUNT:,}.")
        if key in self.holdings[member, chain]:
            raise RowRefused("account", "An earlier row has this member, account and series. Add them up in one row.")
        self.holdings[member, chain][key] = holding
        before = self.stored(member, chain).get(key)
        outcome = LEFT if before == holding else CHANGED if before else ADDED
        was = f", was {before.long} and {before.short}" if before and outcome == CHANGED else ""
        self.job.tally(
            outcome, number, lambda: f"{member}, {account}, {chain.describe(name)}: {long} long, {short} short{was}"
        )


def check(job: Job) -> list[Write]:
    found = _Check(job)
    job.each_row(found.row, "member", "account", "long", "short", *KEYS)
    return [
        partial(record_positions, member=member, contract=chain.contract, day=chain.day, holdings=own, **job.acting)
        for (member, chain), own in found.holdings.items()
    ]


KIND = Kind("positions", "Members' positions", "contracts.add_position", LAYOUT, check)
