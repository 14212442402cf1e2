"""What members hold, by account."""

from collections import defaultdict
from functools import cache, partial
from typing import Any

from contracts.files.columns import Column, Holds, Layout, one_of
from contracts.files.errors import RowRefused
from contracts.files.sides import calls_beside_puts
from contracts.files.words import folded
from contracts.models import Member, Position
from contracts.services.positions import Holding, holdings_on, record_positions
from contracts.services.prices import MAX_COUNT

from .chain import ANCHORS, COLUMNS, KEYS, TELLING_APART, Chain, SeriesFinder
from .evidence.rules import FOR_POSITIONS, weigh_evidence
from .job import ADDED, CHANGED, LEFT, Job, Kind, Write
from .net_positions import NET, SIDE, holding_of, unsigned_quantities
from .unknown_rows import skip_unknown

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
        "clearing firm, clearing member id, exchange member, clr mmb, party id",
        required=True,
    ),
    Column(
        "account",
        Holds.TEXT,
        "House, client or market maker",
        "account type, compte, type de compte, konto, kontoart, rekening, rekeningsoort",
        "acct, acct type, acct tp, position account",
        required=True,
        refine=one_of(_ACCOUNTS, "house, client or market maker"),
    ),
    Column(
        "long",
        Holds.COUNT,
        "Contracts; write 0 for none",
        "long position, long qty, long quantity, position longue, position acheteuse, kaufposition, longpositie, "
        "long balance, gross long, lng qty",
        "achat",
        required=True,
        stand_in="net",
    ),
    Column(
        "short",
        Holds.COUNT,
        "Contracts; write 0 for none",
        "short position, short qty, short quantity, position courte, position vendeuse, verkaufsposition, "
        "shortpositie, short balance, gross short, shrt qty",
        "vente",
        required=True,
        stand_in="net",
    ),
)
LAYOUT = Layout((*_OWN[:2], *COLUMNS, *_OWN[2:], *TELLING_APART, NET, SIDE), ANCHORS, calls_beside_puts)


class _Check:
    def __init__(self, job: Job) -> None:
        self.job, self.finder = job, SeriesFinder(job)
        self.members = list(Member.objects.all())
        self.member = cache(self._member)
        self.stored = cache(lambda member, chain: holdings_on(member, chain.contract, chain.day))
        self.holdings: dict[tuple[Member, Chain], dict[tuple[int, str], Holding]] = defaultdict(dict)

    def members_called(self, name: str) -> list[Member]:
        by_code = [member for member in self.members if member.code == name.upper()]
        return by_code or [member for member in self.members if folded(member.name) == folded(name)]

    def _member(self, name: str) -> Member:
        found = self.members_called(name)
        if len(found) != 1:
            raise RowRefused("member", "This is not the code of a member firm. An administrator adds firms.")
        return found[0]

    def row(self, number: int, member_name: str, account: str, *values: Any) -> None:
        holding, naming = holding_of(*values[:4]), values[4:]
        long, short = holding
        member, (chain, name) = self.member(member_name), self.finder.locate(*naming[:7])
        key = (chain.find(name, naming[7:]), account)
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
    skip_unknown(job, "member", lambda name: bool(found.members_called(name)), "member")
    job.each_row(found.row, "member", "account", "long", "short", "net", "side", *KEYS)
    job.doubt_file(*unsigned_quantities(job.table))
    weigh_evidence(job, FOR_POSITIONS)
    return [
        partial(record_positions, member=member, contract=chain.contract, day=chain.day, holdings=own, **job.acting)
        for (member, chain), own in found.holdings.items()
    ]


KIND = Kind("positions", "Members' positions", "contracts.add_position", LAYOUT, check)
