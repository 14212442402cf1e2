"""Short ways to write a request under OCC's, ASX's, NSE's and ICE's rules."""

from events.calculation.engine import calculate
from events.calculation.request_format import read_request
from events.calculation.result_format import write_result

OCC, ASX, NSE, ICE = "occ-2010", "asx-2011", "nse-2018", "ice-2019"


def part(kind, **keys):
    return {"kind": kind, **{key: str(value) for key, value in keys.items()}}


def special(amount, **keys):
    return part("special_dividend", amount=amount, **keys)


def ordinary(amount):
    return part("ordinary_dividend", amount=amount)


def reshaped(before, after, kind=None, **keys):
    kind = kind or ("split" if after > before else "consolidation")
    return part(kind, shares_before=before, shares_after=after, **keys)


def bonus(new, held):
    return part("bonus_issue", new_shares=new, per_held=held)


def rights(new, held, price, **keys):
    return part("rights_issue", new_shares=new, per_held=held, subscription_price=price, **keys)


def spin_off(shares, held, **keys):
    return part("spin_off", shares=shares, per_held=held, **keys)


def option(strike="10", lot="100", contract=(), **keys):
    series = {"id": "o", "strike": strike, "lot_size": lot, **keys}
    return {"code": "O", "kind": "option", "series": [series], **dict(contract)}


def future(price="10", lot="100", contract=()):
    series = {"id": "f", "lot_size": lot, "settlement_price": price}
    return {"code": "F", "kind": "future", "series": [series], **dict(contract)}


def request(rulebook, terms, *contracts, **keys):
    return {"rulebook": rulebook, "currency": "USD", "terms": terms, "contracts": list(contracts or [option()]), **keys}


def answer(source):
    return write_result(calculate(read_request(source)))


def row(source, *keys):
    """These figures of the first series."""
    series = answer(source)["contracts"][0]["series"][0]
    return tuple(series[key] for key in keys)
