"""The method that works the lot first, in a notice's words."""

from django.utils.translation import gettext as _

from events.calculation.procedures import LotFirst
from events.calculation.ratio import work_out_ratio
from events.calculation.rounding import expansion
from events.calculation.terms import Role
from events.models import Adjustment
from events.results.wording import number

from ...models.content import Block
from ..blocks import text
from ..formula import Formula, fraction, line
from .ratio import RatioWording


class LotFirstWording(RatioWording):
    symbol = "F"

    @property
    def title(self) -> str:
        return _("Strike factor")

    @property
    def _settings(self) -> LotFirst:
        procedure = self.brief.request.procedure
        assert isinstance(procedure, LotFirst)
        return procedure

    def method_rule(self) -> str:
        return _(
            "The lot is worked out first, and the strike factor F follows from it. R is not rounded. The theoretical "
            "lot T is rounded to {lot_decimals} decimals, and F to {count}."
        ).format(lot_decimals=self._settings.lot_decimals, count=self.brief.rules.ratio_decimals)

    def formula(self, adjustment: Adjustment | None, price_note: str) -> Block:
        request, standard = self.brief.request, number(self._settings.standard_lot)
        working = work_out_ratio(request) if adjustment else None
        note = _("theoretical lot for a lot of {lot}").format(lot=standard)
        if working:
            theoretical = number(working.theoretical_lot)
            lot = line("T", fraction(standard, number(expansion(working.unrounded))), "=", theoretical, note=note)
            factor = line("F", fraction(standard, theoretical), "=", number(working.ratio))
        else:
            lot, factor = line("T", fraction(standard, "R"), note=note), line("F", fraction(standard, "T"))
        if any(part.role is Role.GIVEN for part in request.terms):
            factor = line("F", "R")
        return Formula(request, working, price_note).block(stepwise=self.brief.style.stepwise, then=[lot, factor])

    def conclusion(self, adjustment: Adjustment) -> str:
        return self.method_rule()

    def strike_sentence(self) -> str:
        return _("Each strike is multiplied by F and rounded to {decimals}.")

    def strike_rule(self) -> list[str]:
        has_lepo = any(contract["lepo"] for contract in self.brief.options)
        return [*super().strike_rule(), _("A low exercise price option keeps its strike.") if has_lepo else ""]

    def lot_sentence(self, decimals: int) -> str:
        rule = _(
            "Each lot is divided by R to give its theoretical lot. If that is at least {standard} and below {limit}, "
            "the new lot is {standard}. Any other theoretical lot is cut down to whole shares."
        )
        return rule.format(standard=self._settings.standard_lot, limit=self._settings.band_ends)

    def note_on_lots(self) -> Block:
        return text(self.lot_sentence(0))

    def reference_price_sentence(self) -> str:
        return _("The settlement price of {date} is multiplied by F to give a reference price.")

    def equalisation_formula(self) -> str:
        rule = _(
            "A payment makes good the part of the lot that is cut off. Per contract it is "
            "SP × F × new lot − SP × old lot, where SP is the option's settlement price of {date} and each product is "
            "rounded to the cent. It is usually negative, so that the holder is credited."
        ).format(date=self.brief.days.settlement_day)
        lepo = _("A low exercise price option adds (its strike × F, rounded − its strike) × new lot.")
        return f"{rule} {lepo}" if any(contract["lepo"] for contract in self.brief.options) else rule
