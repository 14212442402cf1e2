"""One edition of a venue's rules, and which of its methods an event gets."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from ..procedures import Basket, FairValue, IntrinsicValue, NoRule, Procedure, Ratio, Renaming
from ..terms import Method, Part, Role, SpecialDividend


def each(procedure: Procedure, *keys: str) -> dict[str, Procedure]:
    return dict.fromkeys(keys, procedure)


def ratio_methods(ratio: Ratio) -> dict[str, Procedure]:
    """Those of Euronext, Eurex and ICE."""
    return {
        **each(ratio, "special_dividend", "capital_return", "distribution_in_kind", "rights_issue", "given_ratio"),
        **each(ratio, "bonus_issue", "split", "consolidation", "share_exchange", Method.RATIO.value),
        "spin_off": Basket(),
        **each(FairValue(), "cash_offer", "delisting", Method.FAIR_VALUE.value),
        "liquidation": IntrinsicValue(),
        "name_change": Renaming(),
    }


RATIO_METHODS = ratio_methods(Ratio())


@dataclass(frozen=True, kw_only=True)
class Rulebook:
    """One edition of a venue's rules. Every adjustment stores a copy of these settings."""

    name: str
    ratio_decimals: int
    option_lot_decimals: int
    future_lot_decimals: int
    # What makes good the rounding of an option's lot: a payment now, or else cash at exercise.
    equalisation: bool
    raises_version: bool
    lepo_rule: bool
    skips_empty_contracts: bool
    # Options at version 0 and the standard lot are listed beside the adjusted ones.
    lists_standard_series: bool
    deletes_quotes: bool

    # Assumed for every venue: see docs/rules.md.
    flex_strike_decimals: int = 4
    equalisation_decimals: int = 2
    right_is_net_of_payouts: bool = True
    weight_decimals: int = 8
    # An offer of more cash than this is settled at fair value.
    cash_limit_percent: int = 67
    volatility_days: int = 10
    tree_steps: int = 200

    # By kind of event, or by the method that the desk may choose for a part. A kind that is missing has no known rule.
    # An ordinary dividend that is missing goes along with the event's other parts.
    methods: Mapping[str, Procedure] = field(default_factory=RATIO_METHODS.copy, hash=False)
    # For contracts that give none.
    tick: Decimal | None = None

    @property
    def values_offers(self) -> bool:
        """Whether an offer is weighed at the bidder's price, and may be settled at fair value."""
        return Method.FAIR_VALUE in self.methods

    @property
    def has_multiplier(self) -> bool:
        """Whether a lot is only a multiplier, and what a contract delivers is kept apart from it."""
        return Method.DELIVERABLE in self.methods

    def uses(self, method: Method) -> bool:
        return any(procedure.method is method for procedure in self.methods.values())

    def procedure_for(self, terms: Sequence[Part]) -> Procedure:
        named: dict[Procedure, Part] = {}
        for place, part in enumerate(terms):
            if procedure := self.methods.get(part.rule_key()):
                named.setdefault(procedure, part)
            elif part.role is not Role.ORDINARY:
                return self._no_rule(place, part)
        if leading := next((procedure for procedure in named if procedure.leads), None):
            return leading
        if len(named) > 1:
            events = " and ".join(map(_a, named.values()))
            return NoRule(field="terms", reason=f"the rule of {self.name} for {events} on one day is unknown.")
        return next(iter(named), self.methods[SpecialDividend.kind])

    def _no_rule(self, place: int, part: Part) -> NoRule:
        if chosen := getattr(part, "method", None):
            reason = f"{self.name} has no method “{chosen}”. Leave it out."
            return NoRule(field=f"terms[{place}].method", reason=reason)
        reason = f"the rule of {self.name} for {_a(part)} is unknown."
        if part.kind == "spin_off" and "distribution_in_kind" in self.methods:
            reason = f"{self.name} makes no baskets. Give the spin-off as a distribution in kind, with its price."
        return NoRule(field=f"terms[{place}].kind", reason=reason)


def _a(part: Part) -> str:
    label = part.label.lower()
    return f"{'an' if label[0] in 'aeiou' else 'a'} {label}"
