"""Euronext's formula, which shows what the exchange itself takes as ordinary and as special on the ex date."""

from typing import NamedTuple

from .mentions import CAPITAL, ORDINARY, SPECIAL
from .money import Amount
from .prose import Prose
from .statements import Statement
from .words import pattern


class Formula(NamedTuple):
    ordinary: list[Amount]  # taken off both above and below the line
    special: list[Amount]  # taken off above it only

    def applied_to(self, stated: dict[str, list[Statement]]) -> dict[str, list[Statement]]:
        """The formula fills gaps and decides between readings. Where it disagrees with the words, both are shown."""
        result = dict(stated)
        extras = [kind for kind in (SPECIAL, CAPITAL) if stated[kind]]
        currencies = {one.money.currency for found in stated.values() for one in found}
        if not currencies <= {amount.readings[0].value.currency for amount in self.ordinary + self.special}:
            return result  # the formula has converted amounts
        if len(self.special) == len(extras) == 1:
            result[extras[0]] = _with(extras[0], stated[extras[0]], self.special[0])
        if len(self.ordinary) == 1:
            result[ORDINARY] = _with(ORDINARY, stated[ORDINARY], self.ordinary[0])
        elif not self.ordinary and extras:
            doubt = "The formula does not treat this as an ordinary dividend of the same day."
            result[ORDINARY] = [one.doubted(doubt) for one in stated[ORDINARY]]
        return result


def _with(kind: str, stated: list[Statement], amount: Amount) -> list[Statement]:
    own = Statement(kind, amount.span, amount.span, amount.readings)
    agreeing = [one for one in stated if own.money in (reading.value for reading in one.readings)]
    return [*(agreeing or stated), own]


def formula_in(prose: Prose, amounts: list[Amount]) -> Formula | None:
    by_start = {amount.span.start: amount for amount in amounts if amount.readings}
    minus = pattern(r" ?- ?")
    for match in pattern(r"<<cum_price>>(?= ?-)").finditer(prose.flat):
        rows: list[list[Amount]] = [[]]
        at = match.end()
        while True:
            if (sign := minus.match(prose.flat, at)) and sign.end() in by_start and len(rows[-1]) < 4:
                rows[-1].append(by_start[sign.end()])
                at = rows[-1][-1].span.end
            elif len(rows) == 1 and (
                line := pattern(r"[ )(/-]{0,9}(?:Ratio ?= ?[ (-]{0,6})?<<cum_price>>").match(prose.flat, at)
            ):
                rows.append([])
                at = line.end()
            else:
                break
        if len(rows) == 2 and rows[0] and not pattern(r" ?[-x×/]? ?[(\d]|\)? ?[x×]").match(prose.flat, at):
            above, below = rows
            for amount in below:
                twin = next((one for one in above if one.readings[0].value == amount.readings[0].value), None)
                if twin is None:
                    return None
                above.remove(twin)
            return Formula(below, above)
    return None
