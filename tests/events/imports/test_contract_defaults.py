from contracts.models import Contract

HEAD = "isin,company,market,contract,kind,standard_lot,exchange,currency,settlement\n"


def row(code, kind, settlement=""):
    return f"FR0000120685,Natixis SA,PAR,{code},{kind},100,XPAR,EUR,{settlement}\n"


def test_a_dividend_future_settles_in_cash_unless_the_file_says_otherwise(load):
    rows = row("KN6", "future") + row("KN7", "dividend future", "delivery") + row("KN8", "dividend future")
    load("companies", HEAD + rows)
    assert load("companies", HEAD + row("KN7", "dividend future")) == (0, 0, 1)
    assert list(Contract.objects.values_list("settlement", flat=True)) == ["delivery", "delivery", "cash"]
