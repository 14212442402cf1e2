"""Writes one made-up event as an MT564 or as a seev.031, so that a rule is tested in both."""

from events.announcements.reader import read_announcement
from tests.fuzz.targets import FILES, check_reading

SHARE, RIGHT, OTHER, THIRD = "NL0009990019", "NL0009990027", "NL0009990035", "NL0009990043"


def sample(name):
    return (FILES / "messages" / name).read_text()


def reading_of(text):
    reading = read_announcement(text if isinstance(text, bytes) else text.encode())
    check_reading(reading)
    return reading


def event_of(text):
    (event,) = reading_of(text).events
    return event


def alternatives(event, key):
    return [one.value for question in event.questions if question.key == key for one in question.alternatives]


def asks(event, words):
    return any(words in question.message for question in event.questions)


def _sequence(name, *lines):
    return "\n".join([f":16R:{name}", *filter(None, lines), f":16S:{name}"])


def _mt_number(text):
    return text.replace(".", ",") if "." in text else text + ","


class MT:
    """Amounts are given as "EUR 1.5" and ratios as "2/15"."""

    def message(self, code, *options, details="", isin=SHARE, right="", reference="REF1", link="", function="NEWM"):
        general = [f":20C::CORP//{reference}", f":23G:{function}", f":22F::CAEV//{code}", ":22F::CAMV//MAND"]
        body = [
            _sequence("GENL", *general, link and _sequence("LINK", f":20C::CORP//{link}")),
            _sequence("USECU", f":35B:ISIN {isin}", _sequence("FIA", f":35B:ISIN {THIRD}")),
            right,
            _sequence("CADETL", details),
            *options,
        ]
        return "{1:F01TESTNL20AXXX0000000000}{2:I564TESTBE20XXXXN}{4:\n" + "\n".join(filter(None, body)) + "\n-}\n"

    def ex_date(self, day):
        return f":98A::XDTE//{day.replace('-', '')}"

    def dividend_type(self, code):
        return f":22F::DIVI//{code}"

    def change(self, code):
        return f":22F::CHAN//{code}"

    def right(self, ratio=None):
        return _sequence("INTSEC", f":35B:ISIN {RIGHT}", ratio and self._ratio("RTUN", ratio))

    def option(self, kind, *content, default=False, cancelled=False):
        status = ":22F::OSTA//CANC" if cancelled else ""
        return _sequence("CAOPTN", f":22F::CAOP//{kind}", status, f":17B::DFLT//{'Y' if default else 'N'}", *content)

    def cash(self, *figures, debit=False):
        return _sequence("CASHMOVE", f":22H::CRDB//{'DEBT' if debit else 'CRED'}", *figures)

    def shares(self, isin, *figures, debit=False):
        return _sequence("SECMOVE", f":22H::CRDB//{'DEBT' if debit else 'CRED'}", f":35B:ISIN {isin}", *figures)

    def gross(self, money, component=None):
        if money == "UKWN":
            return ":92K::GRSS//UKWN"
        return f":92J::GRSS//{component}/{self._money(money)}" if component else f":92F::GRSS//{self._money(money)}"

    def paid(self, money, kind="ACTU"):
        return f":90B::PRPP//{kind}/{self._money(money)}"

    def offered(self, money, kind="ACTU"):
        return f":90B::OFFR//{kind}/{self._money(money)}"

    def newo(self, ratio):
        return self._ratio("NEWO", ratio)

    def adex(self, ratio):
        return self._ratio("ADEX", ratio)

    def _money(self, money):
        return money[:3] + _mt_number(money[4:])

    def _ratio(self, qualifier, ratio):
        return f":92D::{qualifier}//" + "/".join(map(_mt_number, ratio.split("/")))


def tag(path, *content):
    names = path.split("/")
    return "".join([*(f"<{name}>" for name in names), *content, *(f"</{name}>" for name in reversed(names))])


class XML:
    def message(self, code, *options, details="", isin=SHARE, right="", reference="REF1", link="", function="NEWM"):
        general = [tag("CorpActnEvtId", reference), tag("EvtTp/Cd", code), tag("UndrlygScty/FinInstrmId/ISIN", isin)]
        body = tag(
            "CorpActnNtfctn",
            tag("NtfctnGnlInf/NtfctnTp", function),
            link and tag("EvtsLkg/EvtId/LkdCorpActnId", link),
            tag("CorpActnGnlInf", *general),
            right,
            tag("CorpActnDtls", details),
            *options,
        )
        namespace = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.15"
        return f'<?xml version="1.0"?>\n<Document xmlns="{namespace}">{body}</Document>\n'

    def ex_date(self, day):
        return tag("DtDtls/ExDvddDt/Dt", day)

    def dividend_type(self, code):
        return tag("DvddTp/Cd", code)

    def change(self, code):
        return tag("ChngTp/Cd", code)

    def right(self, ratio=None):
        per_share = tag("IntrmdtSctiesToUndrlygRatio", self._quantities(ratio)) if ratio else ""
        return tag("IntrmdtScty", tag("SctyId/ISIN", RIGHT), per_share)

    def option(self, kind, *content, default=False, cancelled=False):
        status = tag("OptnAvlbtySts/Cd", "CANC") if cancelled else ""
        is_default = tag("DfltPrcgOrStgInstr/DfltOptnInd", str(default).lower())
        return tag("CorpActnOptnDtls", tag("OptnTp/Cd", kind), status, is_default, *content)

    def cash(self, *figures, debit=False):
        return tag("CshMvmntDtls", tag("CdtDbtInd", "DBIT" if debit else "CRDT"), *figures)

    def shares(self, isin, *figures, debit=False):
        side = tag("CdtDbtInd", "DBIT" if debit else "CRDT")
        return tag("SctiesMvmntDtls", tag("SctyDtls/FinInstrmId/ISIN", isin), side, *figures)

    def gross(self, money, component=None):
        rate = tag("NotSpcfdRate", money) if money == "UKWN" else f'<Amt Ccy="{money[:3]}">{money[4:]}</Amt>'
        if component:
            rate = tag("RateTpAndAmtAndRateSts", tag("RateTp/Cd", component), rate)
        return tag("RateAndAmtDtls/GrssDstrbtnRate", rate)

    def paid(self, money, kind="ACTU"):
        return self._price("GncCshPricPdPerPdct", money, kind)

    def offered(self, money, kind="ACTU"):
        return self._price("GncCshPricRcvdPerPdct", money, kind)

    def newo(self, ratio):
        return tag("RateDtls/NewToOd/QtyToQty", self._quantities(ratio))

    def adex(self, ratio):
        return tag("RateDtls/AddtlQtyForExstgScties/QtyToQty", self._quantities(ratio))

    def _price(self, name, money, kind):
        value = f'<PricVal Ccy="{money[:3]}">{money[4:]}</PricVal>'
        return tag(f"PricDtls/{name}/AmtPric", tag("AmtPricTp", kind), value)

    def _quantities(self, ratio):
        receives, per = ratio.split("/")
        return tag("Qty1", receives) + tag("Qty2", per)
