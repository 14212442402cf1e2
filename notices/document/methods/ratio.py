"""The ratio method in a notice's words."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from contracts.reference.notation import plain, trimmed
from events.calculation.engine import Result
from events.calculation.ratio import work_out_ratio
from events.calculation.request import OPTION
from events.calculation.series import NEW_TERMS
from events.calculation.terms_format import closing_prices
from events.models import Adjustment
from events.models.records import ContractSummary
from events.results.indicative import Indication
from events.results.key_figure import key_figure
from events.results.wording import day, joined, money, number

from ...models.content import Block
from .. import frame, story
from ..blocks import figures, text
from ..brief import Brief
from ..formula import Formula
from ..lots import other_futures_lot, typical_lot, typical_row


@dataclass(frozen=True)
class RatioWording:
    brief: Brief

    symbol = "R"
    changes_lots = True

    @property
    def title(self) -> str:
        """What the method calls its one figure."""
        return _(self.brief.style.ratio_name)

    def announce(self, indication: Indication) -> Iterator[Block | None]:
        """The method, in a first notice."""
        brief = self.brief
        yield text(self.method_rule())
        source = _("{source} on {date}, in {currency}").format(
            source=brief.price_source, date=brief.days.cum_day, currency=brief.request.currency
        )
        yield self.formula(None, source)
        yield self._indicative(indication)
        if brief.request.multiply_positions:
            yield text(
                _(
                    "Where the new lot would be a whole multiple of the standard lot, the lot stays, and "
                    "open positions are multiplied instead."
                )
            )
        if brief.rules.skips_empty_contracts:
            yield text(_("A contract that has no open interest at the close of the cum day is not adjusted."))

    def explain(self, adjustment: Adjustment) -> Iterator[Block | None]:
        """The working, in a final notice."""
        brief, request = self.brief, self.brief.request
        yield self.key_figures(adjustment)
        yield from story.terms_blocks(brief)
        if request.cum_price:
            price = _("The cum price is {price}: {source} on {date}.").format(
                price=money(request.cum_price, request.currency),
                source=brief.price_source,
                date=day(brief.market_event.cum_day),
            )
            yield text(price)
        yield from story.other_closes(brief)
        yield self.formula(adjustment, _("cum price") if request.needs_cum_price else "")
        yield text(self.conclusion(adjustment))

    def key_figures(self, adjustment: Adjustment) -> Block | None:
        brief, request, figure = self.brief, self.brief.request, key_figure(adjustment)
        rows = [(_("Cum price"), money(request.cum_price, request.currency))] if request.cum_price else []
        if figure:
            rows.append((self.title, self.shown(figure.value)))
        if brief.adjusted:
            old, new = map(number, typical_lot(brief))
            label = _("Multiplier") if brief.rules.has_multiplier else _("Lot")
            change = _("{lot} (unchanged)").format(lot=old) if old == new else f"{old} → {new}"
            if futures := other_futures_lot(brief):
                rows += [(_("Lot of an option"), change), (_("Lot of a future"), f"{old} → {number(futures)}")]
            else:
                rows.append((label, change))
        return figures(*rows) if rows else None

    def shown(self, value: str) -> str:
        return number(value)

    def method_rule(self) -> str:
        rule = _("The contracts are adjusted by the {method}. R is rounded to {count} decimals, and only then applied.")
        return rule.format(method=_(self.brief.style.method_name), count=self.brief.rules.ratio_decimals)

    def formula(self, adjustment: Adjustment | None, price_note: str) -> Block | None:
        request = self.brief.request
        working = work_out_ratio(request) if adjustment else None
        return Formula(request, working, price_note).block(stepwise=self.brief.style.stepwise)

    def conclusion(self, adjustment: Adjustment) -> str:
        rounded = _("Rounded to {count} decimals, R is {ratio}. Every figure below uses this rounded value.")
        return rounded.format(count=self.brief.rules.ratio_decimals, ratio=number(adjustment.shown_ratio))

    def lead(self, adjustment: Adjustment) -> str:
        """The change in one plain sentence."""
        brief, figure = self.brief, key_figure(adjustment)
        facts = {"date": day(brief.market_event.ex_date), "ratio": self.shown(figure.value) if figure else ""}
        if not brief.adjusted:
            return story.nothing_changes(brief)
        options, futures, both = self.lead_sentences()
        sentence = both if brief.options and brief.futures else options if brief.options else futures
        return sentence.format(lot=self.lot_clause(), **facts)

    def lead_sentences(self) -> tuple[str, str, str]:
        """For options, for futures, and for both."""
        return (
            _("From {date}, strikes are multiplied by {ratio}, and {lot}."),
            _("From {date}, futures prices are multiplied by {ratio}, and {lot}."),
            _("From {date}, strikes and futures prices are multiplied by {ratio}, and {lot}."),
        )

    def lot_clause(self) -> str:
        old, new = map(number, typical_lot(self.brief))
        if (factor := typical_row(self.brief)["position_factor"]) > 1:
            clause = _("open positions are multiplied by {factor}, while the lot stays at {old}")
            return clause.format(factor=factor, old=old)
        if futures := other_futures_lot(self.brief):
            clause = _("a lot of {old} becomes {new} for options and {futures} for futures")
            return clause.format(old=old, new=new, futures=number(futures))
        return (_("the lot stays at {old}") if old == new else _("a lot of {old} becomes {new}")).format(
            old=old, new=new
        )

    def strike_rule(self) -> list[str]:
        options = self.brief.options
        flex = _("Flexible series keep {count} decimals.").format(count=self.brief.rules.flex_strike_decimals)
        return [
            self.strike_sentence().format(decimals=self.roundings(options)),
            flex if any(contract["flex"] for contract in options) else "",
        ]

    def strike_sentence(self) -> str:
        return _("Each strike is multiplied by R and rounded to {decimals}.")

    def roundings(self, contracts: Sequence[ContractSummary]) -> str:
        """Completes "rounded to", and names the contracts if they differ."""
        codes = defaultdict(list)
        for contract in contracts:
            codes[self._rounding(contract)].append(contract["code"])
        return joined(words + (f" ({', '.join(own)})" if len(codes) > 1 else "") for words, own in codes.items())

    def _tick(self, contract: ContractSummary) -> str | None:
        usual = self.brief.rules.tick
        return contract.get("tick") or (plain(usual) if usual else None)

    def _rounding(self, contract: ContractSummary) -> str:
        if tick := self._tick(contract):
            return _("the nearest multiple of {tick}").format(tick=number(tick))
        decimals = contract["strike_decimals"] if contract["kind"] == OPTION else contract["price_decimals"]
        if not decimals:
            return _("a whole number")
        return ngettext("{count} decimal", "{count} decimals", decimals).format(count=decimals)

    def lot_rule(self, decimals: int) -> Block | None:
        sentence = self.lot_sentence(decimals)
        return text(sentence, lead=_("Lots.")) if sentence else None

    def lot_sentence(self, decimals: int) -> str:
        return _("The lot of each series is divided by R and {rounded}.").format(rounded=frame.rounded_to(decimals))

    def note_on_lots(self) -> Block | None:
        """Below a final notice's table of lots."""
        return None

    def margin_rule(self) -> str:
        brief = self.brief
        sentences = [self.reference_price_sentence()]
        if any(map(self._tick, brief.futures)):
            sentences.append(_("That is rounded to {decimals}.").format(decimals=self.roundings(brief.futures)))
        if brief.request.procedure.keeps_futures_value:
            sentences.append(
                _(
                    "A position is carried forward at its old value, so that no rounding moves money. Variation margin "
                    "on {ex_date} is that day's settlement price × new lot, less the unadjusted settlement price × "
                    "old lot."
                )
            )
        elif not self.changes_lots:
            sentences.append(_("Variation margin on {ex_date} is measured from that reference price."))
        else:
            sentences.append(_("Variation margin on {ex_date} is measured from that reference price, on the new lot."))
        return " ".join(sentences).format(date=brief.days.settlement_day, ex_date=brief.days.ex_date)

    def reference_price_sentence(self) -> str:
        return _("The settlement price of {date} is multiplied by R to give a reference price.")

    def equalisation_rule(self) -> list[str]:
        brief = self.brief
        if brief.paid:
            payment = _("These are the whole amounts, of which only the difference above is still to be paid.")
        else:
            payment = _(
                "The holder pays a positive amount to the writer, and the writer a negative one to the holder, "
                "on {payday}."
            ).format(payday=brief.days.payday)
        lepo = _("For a LEPO, f takes the place of R.") if brief.has_lepo_rule else ""
        return [f"{self.equalisation_formula()} {payment}", lepo]

    def equalisation_formula(self) -> str:
        return _(
            "A payment makes good the rounding of the lot. Per contract it is the option's settlement price × "
            "(new lot × R − old lot), rounded to {count} decimals. The prices are those of {date}."
        ).format(date=self.brief.days.settlement_day, count=self.brief.rules.equalisation_decimals)

    def _indicative(self, indication: Indication) -> Block | None:
        result, close, request = indication.result, indication.close, self.brief.request
        if result is None:
            return None
        facts = {"symbol": self.symbol, "ratio": number(result.ratio)}
        if close:
            price = money(trimmed(close.price, 2), close.currency)
            sentence = _("At the close of {date}, {price}, {symbol} would be {ratio}.")
            facts |= {"date": day(close.day), "price": price}
        elif closing_prices(request.terms) or request.needs_cum_price:
            sentence = _("At recent prices, {symbol} would be {ratio}.")
        else:
            sentence = _("On these terms {symbol} is {ratio}, whatever the share price.")
        binding = _("Only the final notice is binding.")
        return text(sentence.format(**facts), *effect_on_lots(result), binding, lead=_("Indicative only."))


def effect_on_lots(result: Result) -> list[str]:
    """For a result on one series of each contract."""
    changes = defaultdict(list)
    for contract_result in result.contracts:
        if contract_result.outcome == NEW_TERMS:
            (line,) = contract_result.lines
            changes[line.old.lot_size, line.lot_size].append(contract_result.contract.code)
    moving, staying = [], []
    for (old, new), codes in changes.items():
        which = f" ({', '.join(codes)})" if len(changes) > 1 else ""
        if old == new:
            staying.append(number(old) + which)
        else:
            moving.append(_("from {old} to {new}").format(old=number(old), new=number(new)) + which)
    return [
        _("That would take the standard lot {lots}.").format(lots=joined(moving)) if moving else "",
        _("The standard lot would stay at {lots}.").format(lots=joined(staying)) if staying else "",
    ]
