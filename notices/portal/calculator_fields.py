"""Which of the calculator's fields each rulebook reads. It follows from the rulebook's methods."""

from dataclasses import dataclass, field

from contracts.reference.rulebook_names import rulebook_title
from events.calculation.rulebooks import RULEBOOKS, Rulebook
from events.calculation.terms import KINDS, CashPayout, DistributionInKind, Method, Role, SpecialDividend, SpinOff
from events.calculation.terms_format import figures_of, keys_of

# The one field of a part whose figures the method does not read.
HAPPENS = "happens"
_NOT_OFFERED = (Method.BASKET, Method.FAIR_VALUE, Method.INTRINSIC, Method.NONE)


@dataclass
class Family:
    """Rulebooks that read the same fields, and so share a form."""

    prices: list[str]
    parts: dict[str, list[str]]
    rulebooks: list[str] = field(default_factory=list, compare=False)

    @property
    def venues(self) -> str:
        return ", ".join(dict.fromkeys(rulebook_title(name, "{venue}") for name in self.rulebooks))


def _prices(rules: Rulebook) -> list[str]:
    procedures = rules.methods.values()
    is_read = {
        "price": any(procedure.method.has_ratio for procedure in procedures),
        "ex_price": rules.uses(Method.RIGHTS_STYLE),
        "announcement_price": any(procedure.needs_announcement_price() for procedure in procedures),
        "tick": rules.tick is not None,
    }
    return [name for name in is_read if is_read[name]]


def _keys(kind: str, rules: Rulebook) -> list[str]:
    part, procedure = KINDS[kind], rules.methods.get(kind)
    keys = list(figures_of(part))
    if procedure is None:
        return keys if part.role is Role.ORDINARY and rules.methods[SpecialDividend.kind].method.has_ratio else []
    if procedure.method in _NOT_OFFERED:
        return []
    if part is DistributionInKind and procedure == rules.methods.get(SpinOff.kind):
        return []  # without its price, it is a spin-off
    if procedure.method is Method.EARLY_EXPIRY:
        return [HAPPENS]
    unread = {"bidder_price": not rules.values_offers, "cash": "cash_in_offer" in procedure.refuses}
    keys = [key for key in keys if not unread.get(key)]
    if procedure.method is Method.DELIVERABLE and "cash_in_lieu_price" in keys_of(part):
        keys.append("cash_in_lieu_price")
    return [*keys, "method"] if issubclass(part, CashPayout) and rules.has_multiplier else keys


def _families() -> list[Family]:
    """In the order of the venues, each with its newest edition first."""
    venues = [name.rpartition("-")[0] for name in RULEBOOKS]
    families: list[Family] = []
    for name in sorted(sorted(RULEBOOKS, reverse=True), key=lambda name: venues.index(name.rpartition("-")[0])):
        rules = RULEBOOKS[name]
        family = Family(_prices(rules), {kind: keys for kind in KINDS if (keys := _keys(kind, rules))})
        if family not in families:
            families.append(family)
        families[families.index(family)].rulebooks.append(name)
    return families


FAMILIES = _families()
