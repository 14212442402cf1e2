"""What a venue's known rules leave open. A procedure names those that it assumes an answer to, or refuses."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from .errors import UnknownRule
from .procedures.deliverable import is_adjusted
from .ratio import Working, without_ratio
from .request import FUTURE, Request
from .rounding import Rounding
from .terms import BonusIssue, CapitalReturn, Role, ShareExchange, Split
from .terms.part import gettext_noop


class OpenQuestion(NamedTuple):
    name: str
    subject: str  # completes "the rule for ..."
    answer: str  # what is assumed
    arises: Callable[[Request, Working], bool]


def _ordinary_beside(request: Request, working: Working) -> bool:
    return {part.role is Role.ORDINARY for part in request.terms} == {True, False}


def _odd_lot_in_band(request: Request, working: Working) -> bool:
    lots = {old.lot_size for contract in request.contracts for old in contract.series} - {100}
    return any(100 <= Rounding(4).fraction(Fraction(lot) / working.unrounded) < 102 for lot in lots)


QUESTIONS = {
    question.name: question
    for question in (
        OpenQuestion(
            "ordinary_dividend_ignored",
            "an ordinary dividend on the same day",
            gettext_noop("An ordinary dividend on the same day plays no part."),
            _ordinary_beside,
        ),
        OpenQuestion(
            "ordinary_dividend_netted",
            "an ordinary dividend on the same day",
            gettext_noop("An ordinary dividend on the same day is taken off the cum price first."),
            _ordinary_beside,
        ),
        OpenQuestion(
            "capital_return_as_dividend",
            "a capital return",
            gettext_noop("A capital return is treated as a special dividend."),
            lambda request, _: any(isinstance(part, CapitalReturn) for part in request.terms),
        ),
        OpenQuestion(
            "futures_like_options",
            "futures",
            gettext_noop("A future's price is adjusted like a strike, and its lot like an option's."),
            lambda request, _: any(contract.kind == FUTURE for contract in request.contracts),
        ),
        OpenQuestion(
            "adjusted_again",
            "a second event on an adjusted contract",
            gettext_noop(
                "An adjusted contract keeps its symbol, and is adjusted like any other. If it delivers a basket, "
                "or its multiplier would not be whole, only its deliverable changes."
            ),
            lambda request, _: any(map(is_adjusted, request.contracts)),
        ),
        OpenQuestion(
            "rounded_divisor",
            "a divisor that does not end within 6 decimals",
            gettext_noop("The divisor is applied as it is printed, at 6 decimals."),
            lambda _, working: Fraction(working.divisor or 1) * working.share_factor != 1,
        ),
        OpenQuestion(
            "worthless_right",
            "rights that are priced at or above the close",
            gettext_noop("A right is worth no less than nothing, so the factor is at most 1."),
            lambda _, working: working.right == 0,
        ),
        OpenQuestion(
            "split_enlarges_lot",
            "a split or a bonus issue",
            gettext_noop("A split or bonus issue enlarges the lot, and positions stay."),
            lambda request, _: any(isinstance(part, Split | BonusIssue) for part in request.terms),
        ),
        OpenQuestion(
            "band_for_every_lot",
            "an adjusted lot whose theoretical lot is between 100 and 102",
            gettext_noop("A theoretical lot from 100 to below 102 becomes 100, whatever the old lot was."),
            _odd_lot_in_band,
        ),
        OpenQuestion(
            "lepo_cash",
            "the cash that makes up for a LEPO's strike",
            gettext_noop(
                "A LEPO keeps its strike, and its equalisation adds (adjusted strike - that strike) x new lot."
            ),
            lambda request, _: any(old.lepo for contract in request.contracts for old in contract.series),
        ),
        OpenQuestion(
            "cash_in_offer",
            "an offer of shares and cash",
            gettext_noop("The cash is turned into shares of the bidder, at their price."),
            lambda request, _: any(isinstance(part, ShareExchange) and part.cash for part in request.terms),
        ),
    )
}


def assumed_for(request: Request, working: Working) -> list[OpenQuestion]:
    """The assumptions that the result rests on."""
    return [QUESTIONS[name] for name in request.procedure.assumes if QUESTIONS[name].arises(request, working)]


def refuse_open_questions(request: Request) -> None:
    """This runs before the ratio is worked out, so a refused question's `arises` must not depend on the working."""
    for question in map(QUESTIONS.__getitem__, request.procedure.refuses):
        if question.arises(request, without_ratio(request)):
            raise UnknownRule("terms", f"the rule of {request.rulebook.name} for {question.subject} is unknown.")
