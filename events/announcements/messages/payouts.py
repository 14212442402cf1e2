"""The terms of dividends and capital returns."""

from collections.abc import Callable

from .draft import Draft
from .facts import Fact, Figures, Money, values_of
from .options import cash_received, gross, open_options, proceeds

_KINDS = {
    **dict.fromkeys(("SPEC", "SPRE"), "special_dividend"),
    **dict.fromkeys(("REGR", "FINL", "INTE", "REIN"), "ordinary_dividend"),
}


def dividend(draft: Draft) -> None:
    types = [Fact(_KINDS[one.value], one.origin) for one in draft.message.dividend_types if one.value in _KINDS]
    if len(values_of(types)) > 1:
        draft.ask("terms", "The message calls the dividend both special and regular. Which is it?", types)
        return
    if types:
        draft.begin_part(str(types[0].value), types[0].origin)
    else:
        draft.begin_part("ordinary_dividend")
        draft.ask(draft.key("kind"), "The message does not say whether the dividend is special. Check that it is not.")
    draft.put_money("amount", _amounts(draft, gross))


def capital_return(draft: Draft) -> None:
    draft.begin_part("capital_return")
    draft.ask(draft.key("kind"), "A capital return may stand in for the ordinary dividend. Check that it does not.")
    draft.put_money("amount", _amounts(draft, proceeds))


def decrease_in_value(draft: Draft) -> None:
    if _any_cash(draft) or any(option.kind == "CASH" or option.cash for option in open_options(draft)):
        capital_return(draft)
    else:
        draft.ask("terms", "The nominal value is lowered, and the message names no payment. Check that there is none.")


def _any_cash(draft: Draft) -> list[Fact[Money]]:
    return [fact for option in open_options(draft) for fact in cash_received(draft, option, proceeds)]


def _amounts(draft: Draft, pick: Callable[[Figures], list[Fact[Money]]]) -> list[Fact[Money]]:
    """From the cash option. Of cash options in several currencies, the default has the declared amount."""
    options = open_options(draft)
    # An option of cash and shares pays only a part in cash.
    options = (
        [one for one in options if one.kind == "CASH"] or [one for one in options if one.kind != "CASE"] or options
    )
    readings = [(option, cash_received(draft, option, pick)) for option in options]
    everything = [fact for _, facts in readings for fact in facts]
    default = [fact for option, facts in readings if option.is_default for fact in facts]
    currencies = {money.currency for money in values_of(default)}
    others = [fact for option, facts in readings if not option.is_default for fact in facts]
    if len(currencies) != 1 or any(money.currency in currencies for money in values_of(others)):
        return everything
    if values_of(others):
        draft.ask("", "The amount is that of the default option. Holders can choose another currency.", others)
    return default
