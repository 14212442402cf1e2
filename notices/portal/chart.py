"""The places of old and new strikes on a small chart. The template draws it."""

from decimal import Decimal
from typing import Any

from events.calculation.rounding import CENTS, Rounding
from events.models import Adjustment

LEFT, WIDTH = 36, 528
MOST_STRIKES = 13
LABEL_GAP = 46


def strike_chart(adjustment: Adjustment) -> dict[str, Any] | None:
    """For the option contract with the most strikes: up to 13 of them, evenly picked, beside the cum price."""
    contracts = [
        candidate
        for candidate in adjustment.summary["contracts"]
        if candidate["strikes"] and not candidate["left_alone"]
    ]
    if not contracts:
        return None
    contract = max(contracts, key=lambda candidate: len(candidate["strikes"]))
    pairs = sorted({(Decimal(old), Decimal(new)) for old, new, _flex in contract["strikes"]})
    pairs = pairs[:: -(-len(pairs) // MOST_STRIKES)]
    price = Decimal(adjustment.inputs["cum_price"] or 0)
    prices = [(price, Rounding(max(2, -int(price.as_tuple().exponent)))(price * adjustment.ratio))] if price else []
    values = [value for pair in (*pairs, *prices) for value in pair]
    low, span = min(values), (max(values) - min(values)) or 1

    def placed(old: Decimal, new: Decimal) -> dict[str, Any]:
        old_x, new_x = (CENTS(LEFT + (value - low) / span * WIDTH) for value in (old, new))
        return {"old": old, "new": new, "old_x": str(old_x), "new_x": str(new_x)}

    strikes = [placed(*pair) for pair in pairs]
    for side in ("old", "new"):
        last = Decimal(-LABEL_GAP)
        for strike in strikes:
            if Decimal(strike[f"{side}_x"]) - last >= LABEL_GAP:
                last, strike[f"{side}_label"] = Decimal(strike[f"{side}_x"]), True
    return {"code": contract["code"], "strikes": strikes, "price": placed(*prices[0]) if prices else None}
