"""The methods that need no share price, in a notice's words."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from contracts.reference.notation import plain
from events.calculation.errors import InvalidInput
from events.calculation.procedures import Divisor, Subtraction
from events.calculation.procedures.thresholds import WithThreshold
from events.calculation.ratio import Working, work_out_ratio
from events.calculation.rounding import expansion
from events.calculation.terms import Role
from events.models import Adjustment
from events.results.indicative import Indication
from events.results.wording import money, number, percent

from ...models.content import Block
from .. import frame
from ..blocks import text
from ..formula import Formula
from ..lots import typical_lot, typical_row
from .ratio import RatioWording, effect_on_lots


class _WithoutRatio(RatioWording):
    """The first notice can already give the figure."""

    def announce(self, indication: Indication) -> Iterator[Block | None]:
        yield text(self.method_rule())
        yield self.formula(None, "")

    def conclusion(self, adjustment: Adjustment) -> str:
        return self.method_rule()

    def working(self) -> Working | None:
        try:
            return work_out_ratio(self.brief.request)
        except InvalidInput:  # the exchange rate is still to come
            return None

    def lot_clause(self) -> str:
        if not self.brief.rules.has_multiplier:
            return super().lot_clause()
        old, new = map(number, typical_lot(self.brief))
        if (factor := typical_row(self.brief)["position_factor"]) > 1:
            return _("open positions are multiplied by {factor}").format(factor=factor)
        clause = _("the multiplier stays at {old}") if old == new else _("a multiplier of {old} becomes {new}")
        return clause.format(old=old, new=new)

    def threshold_rule(self) -> str:
        request = self.brief.request
        procedure = request.procedure
        assert isinstance(procedure, WithThreshold)
        if procedure.least_per_contract:
            rule = _("A payout of less than {amount} for a standard contract is not adjusted for.")
            return rule.format(amount=money(procedure.least_per_contract, request.currency))
        if not procedure.least_percent:
            return ""
        rule = _("A dividend of less than {percent} of the close before its announcement is not adjusted for.")
        rule = rule.format(percent=percent(procedure.least_percent / 100))
        if not request.announcement_price:
            return rule
        return f"{rule} " + _("That close was {price}.").format(
            price=money(request.announcement_price, request.currency)
        )


class DivisorWording(_WithoutRatio):
    @property
    def title(self) -> str:
        return _("Divisor")

    def announce(self, indication: Indication) -> Iterator[Block | None]:
        yield from super().announce(indication)
        if indication.result and self.brief.adjusted and not self.brief.rules.has_multiplier:
            yield text(*effect_on_lots(indication.result), _("Only the final notice is binding."))

    def method_rule(self) -> str:
        procedure = self.brief.request.procedure
        assert isinstance(procedure, Divisor)
        rule = _("Strikes and futures prices are divided by d, the shares after the event for each share before it.")
        if self.brief.rules.has_multiplier:
            how = _(
                "If d is a whole number, open positions are multiplied by it. If not, the multiplier and the "
                "deliverable are multiplied by it, and the symbol changes."
            )
        else:
            how = _("It is rounded to {count} decimals, and only then applied.").format(count=procedure.decimals)
        return " ".join([rule, how, _("No share price is used.")])

    def formula(self, adjustment: Adjustment | None, price_note: str) -> Block | None:
        working = self.working()
        if not (working and working.divisor):
            return None
        return Formula(self.brief.request, working, "").shares_per_old("d", number(plain(working.divisor)), "")

    def lead_sentences(self) -> tuple[str, str, str]:
        return (
            _("From {date}, strikes are divided by {ratio}, and {lot}."),
            _("From {date}, futures prices are divided by {ratio}, and {lot}."),
            _("From {date}, strikes and futures prices are divided by {ratio}, and {lot}."),
        )

    def strike_sentence(self) -> str:
        return _("Each strike is divided by d and rounded to {decimals}.")

    def lot_sentence(self, decimals: int) -> str:
        sentence = _("The lot of each series is multiplied by d and {rounded}. The number of contracts stays.")
        return "" if self.brief.rules.has_multiplier else sentence.format(rounded=frame.rounded_to(decimals))

    def note_on_lots(self) -> Block | None:
        return text(self.lot_sentence(0))

    def reference_price_sentence(self) -> str:
        return _("The settlement price of {date} is divided by d to give a reference price.")


class SubtractionWording(_WithoutRatio):
    changes_lots = False

    @property
    def title(self) -> str:
        return _("Deduction")

    @property
    def _takes_whole_dividend(self) -> bool:
        procedure = self.brief.request.procedure
        return isinstance(procedure, Subtraction) and procedure.whole_dividend

    def shown(self, value: str) -> str:
        return money(value, self.brief.request.currency)

    def method_rule(self) -> str:
        taken_off = _("The payout D is taken off strikes and futures prices. Lots and positions stay as they are.")
        is_left_alone = self.brief.contracts and not self.brief.changed
        sentences = [_("D is the payout.") if is_left_alone else taken_off]
        if any(part.role is Role.ORDINARY for part in self.brief.request.terms):
            whole = _("D is the whole dividend, whatever the company calls its parts.")
            sentences.append(whole if self._takes_whole_dividend else _("The ordinary dividend is no part of D."))
        return " ".join([*sentences, self.threshold_rule()]).strip()

    def formula(self, adjustment: Adjustment | None, price_note: str) -> Block | None:
        request, working = self.brief.request, self.working()
        if working and not working.deduction:
            return None
        roles = [Role.PAYOUT, Role.ORDINARY] if self._takes_whole_dividend else [Role.PAYOUT]
        value = number(expansion(working.deduction, at_least=2)) if working and working.deduction else None
        note = _("{currency} per share").format(currency=request.currency)
        return Formula(request, working, "").sum_of("D", roles, value, note)

    def lead_sentences(self) -> tuple[str, str, str]:
        return (
            _("From {date}, strikes are reduced by {ratio}, and {lot}."),
            _("From {date}, futures prices are reduced by {ratio}, and {lot}."),
            _("From {date}, strikes and futures prices are reduced by {ratio}, and {lot}."),
        )

    def strike_sentence(self) -> str:
        return _("D is taken off each strike, and the result is rounded to {decimals}.")

    def lot_sentence(self, decimals: int) -> str:
        return ""

    def reference_price_sentence(self) -> str:
        return _("D is taken off the settlement price of {date} to give a reference price.")


class DeliverableWording(_WithoutRatio):
    @property
    def title(self) -> str:
        return _("Method")

    def method_rule(self) -> str:
        rule = _(
            "Strikes, futures prices, positions and the multiplier stay as they are. A contract delivers what a "
            "holder of the underlying shares receives. No share price is used."
        )
        is_payout = all(part.role in (Role.PAYOUT, Role.ORDINARY) for part in self.brief.request.terms)
        return f"{rule} {self.threshold_rule()}" if is_payout else rule

    def formula(self, adjustment: Adjustment | None, price_note: str) -> None:
        return None

    def lead(self, adjustment: Adjustment) -> str:
        if not self.brief.baskets:
            return super().lead(adjustment)
        sentence = _("From {date}, the deliverable changes, while strikes and the multiplier stay as they are.")
        return sentence.format(date=self.brief.days.ex_date)
