from decimal import Decimal

from hypothesis import strategies as st

RATIO_RULEBOOKS = ["eurex-2015", "eurex-2025", "euronext-2015", "euronext-2023", "ice-2019"]


def figures(low, high, places=2):
    return st.decimals(Decimal(low), Decimal(high), places=places).map(str)


def _part(kind, **keys):
    return st.fixed_dictionaries({"kind": st.just(kind), **keys})


_counts = st.integers(1, 12).map(str)
_cash = {"amount": figures("0.01", "0.5"), "currency": st.sampled_from(["EUR", "USD"])}
_per = st.sampled_from(["old_share", "new_share"])
_PARTS = st.one_of(
    _part("ordinary_dividend", **_cash),
    _part("special_dividend", per=_per, **_cash),
    _part("capital_return", per=_per, **_cash),
    _part("distribution_in_kind", shares=st.just("1"), per_held=_counts, price=figures("0", "9")),
    _part(
        "rights_issue",
        new_shares=_counts,
        per_held=_counts,
        subscription_price=figures("0", "300"),
        dividend_disadvantage=figures("0", "2"),
    ),
    _part("bonus_issue", new_shares=st.sampled_from(["1", "2"]), per_held=_counts),
    _part("split", shares_before=st.just("2"), shares_after=st.sampled_from(["3", "4", "7"])),
    _part("consolidation", shares_before=st.sampled_from(["5", "17"]), shares_after=st.just("4")),
    _part(
        "share_exchange",
        shares_before=st.just("3"),
        shares_after=figures("1", "4"),
        cash=figures("0", "9"),
        bidder_price=figures("9", "90"),
    ),
)

requests = st.fixed_dictionaries(
    {
        "rulebook": st.sampled_from(RATIO_RULEBOOKS),
        "currency": st.just("EUR"),
        "cum_price": figures("100", "400", 3),
        "fx": st.sampled_from(
            [{"base": "EUR", "quote": "USD", "rate": "1.0748"}, {"base": "USD", "quote": "EUR", "rate": "0.93"}]
        ),
        "terms": st.lists(_PARTS, min_size=1, max_size=4, unique_by=lambda part: part["kind"]),
        "contracts": st.tuples(figures("1", "900"), figures("10", "2000", 4), figures("0", "300")).map(
            lambda rows: [
                {
                    "code": "O",
                    "kind": "option",
                    "series": [{"id": "o", "strike": rows[0], "lot_size": rows[1], "settlement_price": rows[2]}],
                },
                {
                    "code": "F",
                    "kind": "future",
                    "series": [{"id": "f", "lot_size": rows[1], "settlement_price": rows[2]}],
                },
            ]
        ),
    }
)
