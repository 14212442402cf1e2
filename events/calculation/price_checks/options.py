"""Each option's settlement price, held against its bounds, its call or put, its neighbours and the day before."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ..request import Contract, Series
from .chains import Expiry, price_of
from .day_before import share_move
from .evidence import HIGHEST_YIELD, ZERO, Evidence
from .findings import Outlier, price_outlier
from .kinks import kink_in
from .screening import REACH, Screen
from .share_price import Reference

# These are shares of the share price. A price fails if it is FAR from what others imply, or if it is NOTICEABLY off
# and also several TIMES too high or too low. One that is CLOSE to what its call or put implies needs no further look.
FAR, NOTICEABLY, CLOSE = Decimal("0.07"), Decimal("0.015"), Decimal("0.005")
TIMES = 3
BOUNDS_NOISE = Decimal("0.05")
# An option's time value is below this share of the price times the root of its years: a volatility of some 125%.
HIGHEST_TIME_VALUE = Decimal("0.5")
# Added to those years, if the day is known and if it is not.
SPARE_YEARS, SPARE_YEARS_WITHOUT_A_DAY = Decimal("0.1"), Decimal("0.5")


class Opinion(NamedTuple):
    """The range in which one other price says that this one should lie."""

    witness: str
    lowest: Decimal
    highest: Decimal

    def nearest_to(self, price: Decimal) -> Decimal:
        return min(max(price, self.lowest), self.highest)


def option_outliers(
    contract: Contract, expiries: list[Expiry], reference: Reference | None, evidence: Evidence
) -> Iterator[Outlier]:
    for expiry in expiries:
        own = Reference(expiry.forward) if expiry.forward else None
        share = own if contract.weight is not None else reference or own
        if not share:
            continue
        if outliers := list(_ExpiryCheck(expiry, share, evidence).outliers()):
            yield from outliers
        elif kink := kink_in(expiry, evidence.yardstick(share.price)):
            yield kink


@dataclass
class _ExpiryCheck:
    expiry: Expiry
    share: Reference
    evidence: Evidence

    def __post_init__(self) -> None:
        evidence, day, price = self.evidence, self.expiry.day, self.share.price
        self.years, self.yardstick = evidence.years_to(day), evidence.yardstick(price)
        net_price = price - evidence.next_dividend
        self.lowest_forward = net_price - evidence.dividends_until(day, price) - self.share.margin
        self.highest_forward = price + evidence.interest_until(day, price) + self.share.margin
        spare = SPARE_YEARS if evidence.day else SPARE_YEARS_WITHOUT_A_DAY
        self.time_value = price * HIGHEST_TIME_VALUE * (self.years + spare).sqrt()
        self.noticeable, self.noise = self.yardstick * NOTICEABLY, self.yardstick * BOUNDS_NOISE
        self.highest_price = price + self.share.margin
        self.growth = 1 + evidence.customs.highest_rate * self.years

    def outliers(self) -> Iterator[Outlier]:
        expiry, forward = self.expiry, self.expiry.forward
        close = self.yardstick * CLOSE
        screen = Screen(self.lowest_forward, self.highest_price, self.growth, self.time_value, self.noticeable)
        for own, doubtful, others, sign in (
            (expiry.calls, screen.doubtful_calls(expiry.calls), expiry.puts, 1),
            (expiry.puts, screen.doubtful_puts(expiry.puts), expiry.calls, -1),
        ):
            for strike in filter(doubtful.__contains__, own.first) if doubtful else ():
                partner = others.prices.get(strike)
                parity = partner + sign * (forward - strike) if forward and partner is not None else None
                for series in own.at(strike):
                    if parity is not None and abs(price_of(series) - parity) <= close:
                        continue
                    if outlier := self._out_of_bounds(series, strike) or self._outvoted(series, strike):
                        yield outlier

    def _bounds(self, type_: str | None, strike: Decimal) -> tuple[Decimal, Decimal]:
        """The screen must clear no price outside these."""
        share = self.highest_price
        if type_ == "C":
            return self.lowest_forward - strike, min(share, max(share - strike, ZERO) + self.time_value)
        return strike / self.growth - share, min(strike, max(strike - self.lowest_forward, ZERO) + self.time_value)

    def _out_of_bounds(self, series: Series, strike: Decimal) -> Outlier | None:
        price, noise = price_of(series), self.noise
        lowest, highest = self._bounds(series.type, strike)
        is_far_too_low = price * TIMES < lowest and lowest - price > self.noticeable
        if price < lowest - noise or is_far_too_low:
            return self._as_others_see_it(series, strike) or price_outlier(series, lowest, "it is worth at least")
        if price > highest + noise:
            return self._as_others_see_it(series, strike) or price_outlier(series, highest, "it is worth at most")
        return None

    def _as_others_see_it(self, series: Series, strike: Decimal) -> Outlier | None:
        """Where the expiry as a whole is sound, its other prices tell better than a bound what the price should be."""
        return self._outvoted(series, strike) if self.expiry.forward else None

    def _outvoted(self, series: Series, strike: Decimal) -> Outlier | None:
        """A wrong price makes its neighbours look wrong too, but only to one witness each. So most must object."""
        price, opinions = price_of(series), list(self._opinions(series, strike))
        objections = [opinion for opinion in opinions if abs(price - opinion.nearest_to(price)) > self.noticeable]
        if 2 * len(objections) <= len(opinions):
            return None
        too_high = [opinion for opinion in objections if price > opinion.highest]
        majority = max(too_high, [opinion for opinion in objections if price < opinion.lowest], key=len)
        is_serious = any(self._is_off(price, opinion.nearest_to(price)) for opinion in majority)
        if 2 * len(majority) <= len(opinions) or not is_serious:
            return None
        best = min(majority, key=lambda opinion: opinion.highest - opinion.lowest)
        if best.witness.endswith("about"):
            return price_outlier(series, (best.lowest + best.highest) / 2, best.witness)
        return price_outlier(series, best.nearest_to(price), f"{best.witness} at {'most' if too_high else 'least'}")

    def _is_off(self, price: Decimal, expected: Decimal) -> bool:
        gap = abs(price - expected) / self.yardstick
        return gap > FAR or (gap > NOTICEABLY and max(price, expected) > TIMES * min(price, expected))

    def _opinions(self, series: Series, strike: Decimal) -> Iterator[Opinion]:
        yield from self._of_its_partner(series, strike)
        yield from self._of_its_neighbours(series, strike)
        before = self.evidence.day_before
        if before and (earlier := before.prices.get(series.id)):
            move = share_move(self.evidence, self.share)
            yield Opinion("its price of the day before allows", max(earlier - move, ZERO), earlier + move)

    def _is_plausible(self, series: Series, strike: Decimal) -> bool:
        lowest, highest = self._bounds(series.type, strike)
        return lowest - self.noise <= price_of(series) <= highest + self.noise

    def _of_its_partner(self, series: Series, strike: Decimal) -> Iterator[Opinion]:
        is_call, forward = series.type == "C", self.expiry.forward
        partner = (self.expiry.puts if is_call else self.expiry.calls).first.get(strike)
        if not partner or not self._is_plausible(partner, strike):
            return
        lowest, highest = self.lowest_forward, self.highest_forward
        if forward:
            # Away from the money, interest on the strike and early exercise bend the parity.
            bend = abs(strike - forward) * (self.evidence.customs.highest_rate + HIGHEST_YIELD) * self.years
            lowest, highest = forward - bend, forward + bend
            if strike < forward:
                highest += self.evidence.next_dividend
        other = price_of(partner)
        ends = (
            (other + lowest - strike, other + highest - strike)
            if is_call
            else (other - highest + strike, other - lowest + strike)
        )
        yield Opinion(f"its {'put' if is_call else 'call'} implies about", max(ends[0], ZERO), max(ends[1], ZERO))

    def _of_its_neighbours(self, series: Series, strike: Decimal) -> Iterator[Opinion]:
        """A call falls in price as its strike rises, and a put rises, but neither by more than the strike does."""
        own = self.expiry.calls if series.type == "C" else self.expiry.puts
        strikes = own.strikes
        place = bisect_left(strikes, strike)
        for side in (strikes[max(place - REACH, 0) : place][::-1], strikes[place + 1 : place + 1 + REACH]):
            # At the end of a chain, two neighbours on the one side stand in for one on each.
            for other in side if place in (0, len(strikes) - 1) else side[:1]:
                if self._is_plausible(own.first[other], other):
                    step = (other - strike) if series.type == "C" else (strike - other)
                    ends = sorted((own.prices[other], own.prices[other] + step))
                    yield Opinion("the neighbouring strikes allow", max(ends[0], ZERO), ends[1])
