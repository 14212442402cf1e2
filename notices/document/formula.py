"""The ratio's formula: with symbols for the prices in a first notice, with every number in a final one."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from contracts.reference.notation import plain
from events.calculation.currency import Converter
from events.calculation.errors import InvalidInput
from events.calculation.methods import converted_from
from events.calculation.ratio import Working, needs_cum_price
from events.calculation.request import Request
from events.calculation.rounding import expansion
from events.calculation.terms import CapitalReturn, Part, RightsIssue, Role, ShareChange, SpecialDividend, Unit
from events.calculation.terms_format import closing_prices, figures_of
from events.results.wording import in_order, joined, number

from ..models.content import Block, FormulaLine, Piece

TIMES: Piece = {"text": "×"}


def line(left: str, *pieces: Piece | str, note: str = "") -> FormulaLine:
    return {
        "left": left,
        "pieces": [{"text": piece} if isinstance(piece, str) else piece for piece in pieces],
        "note": note,
    }


def fraction(top: str, bottom: str) -> Piece:
    return {"top": top, "bottom": bottom}


def formula(lines: list[FormulaLine]) -> Block:
    return {"type": "formula", "lines": lines}


def _value(value: Fraction | None) -> str:
    assert value is not None
    return number(expansion(value, at_least=2))


@dataclass(frozen=True)
class Formula:
    """With a `working`, the numbers are filled in. `price_note` says which close the cum price is."""

    request: Request
    working: Working | None
    price_note: str

    def block(self, *, stepwise: bool, then: Sequence[FormulaLine] = ()) -> Block:
        """`then` are the steps that a method takes after R."""
        if not needs_cum_price(self.request.terms):
            return formula([self._ratio_line(None), *then, *self._symbols()])
        return formula([*(self._in_steps() if stepwise else self._in_one()), *then, *self._symbols()])

    def sum_of(self, symbol: str, roles: Sequence[Role], value: str | None, note: str) -> Block:
        """The amounts of the parts with these roles, added up. `value` is left out where it would only repeat one."""
        terms = " + ".join(term for role in roles for term in self._terms(role)) or "0"
        result = ["=", value] if value and value != terms else []
        return formula([line(symbol, terms, *result, note=note), *self._symbols()])

    def shares_per_old(self, symbol: str, value: str, note: str) -> Block:
        changes = (part for part in in_order(self.request.terms) if isinstance(part, ShareChange))
        factors = [self._piece(part) for part in changes]
        inverted = [piece for factor in factors for piece in (TIMES, fraction(factor["bottom"], factor["top"]))]
        return formula([line(symbol, *inverted[1:], "=", value, note=note)])

    def share_value(self, worked: str | None) -> Block:
        """For an event that ends the contracts: S, which they are valued on."""
        (part,) = self.request.terms
        if not part.formula():
            return formula([line("S", number(worked), note=self.price_note) if worked else line("S", self.price_note)])
        piece = self._piece(part)
        result = ["=", number(worked)] if worked and piece["text"] != number(worked) else []
        return formula(
            [line("S", piece, *result, note=f"{self.price_note}, {self.request.currency}"), *self._symbols()]
        )

    def _in_one(self) -> list[FormulaLine]:
        price = _value(self.working.s1) if self.working else "P"
        s2 = " − ".join([price, *self._terms(Role.ORDINARY)])
        net = " − ".join([s2, *self._terms(Role.PAYOUT)])
        rights = self._right(net if self.request.rulebook.right_is_net_of_payouts else s2)
        lines = [self._ratio_line(fraction(f"{net} − V" if rights else net, s2)), *rights]
        return lines if self.working else [*lines, line("P", self.price_note)]

    def _in_steps(self) -> list[FormulaLine]:
        working = self.working
        s1, s2, s3 = (_value(working.s1), _value(working.s2), _value(working.s3)) if working else ("S1", "S2", "S3")
        ordinary = " − ".join([s1, *self._terms(Role.ORDINARY)])
        net = " − ".join([s2, *self._terms(Role.PAYOUT)])
        rights = self._right(net if self.request.rulebook.right_is_net_of_payouts else s2)
        has_ordinary = ordinary != s1
        return [
            line("S1", s1, note=self.price_note) if working else line("S1", self.price_note),
            line(
                "S2",
                ordinary,
                *(["=", s2] if working and has_ordinary else []),
                note=_("less the ordinary dividend") if has_ordinary else _("no ordinary dividend goes ex"),
            ),
            *rights,
            line(
                "S3",
                f"{net} − V" if rights else net,
                *(["=", s3] if working else []),
                note=self._deducted(),
            ),
            self._ratio_line(fraction(s3, s2)),
        ]

    def _deducted(self) -> str:
        """What lies between S2 and S3. German puts these names in the genitive."""
        names = {
            SpecialDividend.kind: pgettext("after “less”", "the special dividend"),
            CapitalReturn.kind: pgettext("after “less”", "the capital return"),
            RightsIssue.kind: pgettext("after “less”", "the value of the right"),
        }
        other = pgettext("after “less”", "the value of the distribution")
        deducted = dict.fromkeys(names.get(part.kind, other) for part in self._parts(Role.PAYOUT, Role.RIGHT))
        return _("less {what}").format(what=joined(deducted)) if deducted else ""

    def _ratio_line(self, price_factor: Piece | None) -> FormulaLine:
        factors = [price_factor] if price_factor else []
        factors += [self._piece(part) for part in self._parts(Role.SHARE_CHANGE, Role.GIVEN)]
        pieces = [piece for factor in factors for piece in (TIMES, factor)][1:] or [{"text": "1"}]
        if self.working and "text" not in pieces[0]:
            pieces += [{"text": "="}, {"text": number(expansion(self.working.unrounded))}]
        return line("R", *pieces)

    def _right(self, net_price: str) -> list[FormulaLine]:
        for part in self._parts(Role.RIGHT):
            if self.working and not self.working.right:
                return [line("V", "0", note=_("a new share costs no less than an old one"))]
            value = ["=", _value(self.working.right)] if self.working else []
            note = _("value of a right") if self.working else _("value of a right, and at least 0")
            return [line("V", self._piece(part, net_price=net_price), *value, note=note)]
        return []

    def _symbols(self) -> list[FormulaLine]:
        if self.working:
            return []
        figures = dict.fromkeys(figure for figure, _price in closing_prices(self.request.terms))
        lines = [line(figure.symbol, _("{price} on the cum day").format(price=_(figure.label))) for figure in figures]
        for currency in sorted({own for part in self.request.terms if (own := self._unconvertible(part))}):
            rate = _("{target} per {source}, at a rate that the final notice will give")
            lines.append(line(f"FX({currency})", rate.format(target=self.request.currency, source=currency)))
        return lines

    def _parts(self, *roles: Role) -> list[Part]:
        return [part for part in in_order(self.request.terms) if part.role in roles]

    def _terms(self, role: Role) -> list[str]:
        return [self._piece(part)["text"] for part in self._parts(role)]

    def _piece(self, part: Part, **more: str) -> Piece:
        shares = [change for change in in_order(self.request.terms) if isinstance(change, ShareChange)]
        more["times_shares_per_old"] = "".join(
            " × " + change.shares_formula().format(**self._figures(change)) for change in shares
        )
        top, *bottom = (term.format(**self._figures(part), **more) for term in part.formula())
        return fraction(top, bottom[0]) if bottom else {"text": top}

    def _figures(self, part: Part) -> dict[str, str]:
        written = {}
        for name, figure in figures_of(type(part)).items():
            value: Decimal = getattr(part, name) or Decimal(0)
            is_money = figure.unit is Unit.MONEY
            shown = figure.symbol if figure.symbol and not self.working else number(plain(value, 2 if is_money else 0))
            written[name] = shown + (self._conversion(part) if is_money else "")
        return written

    def _conversion(self, part: Part) -> str:
        if currency := self._unconvertible(part):
            return f" × FX({currency})"
        own = converted_from(part)
        steps = Converter(self.request.currency, self.request.fx).steps(own)
        return "".join(f" {'/' if step.divide else '×'} {number(step.by)}" for step in steps)

    def _unconvertible(self, part: Part) -> str | None:
        """The part's currency, if it needs a rate that has not been entered yet."""
        own = converted_from(part)
        try:
            Converter(self.request.currency, self.request.fx).steps(own)
        except InvalidInput:
            return own
        return None
