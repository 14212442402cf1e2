"""The facts of a seev.031 or a seev.039, in any version."""

import re
from datetime import date, timedelta
from decimal import Decimal

from ..reading import UnreadableAnnouncement
from .facts import (
    CLOSED_OPTIONS,
    NO_AMOUNT,
    NO_DATE,
    NO_RATIO,
    UNKNOWN,
    Fact,
    Figures,
    Message,
    Money,
    Movement,
    Option,
    Page,
    Ratio,
    day_fact,
    isin_fact,
    ratio_fact,
)
from .limits import MAX_DIGITS, MAX_MESSAGES
from .xml_tree import Element

_FORMATS = {"CorpActnNtfctn": "seev.031", "CorpActnCxlAdvc": "seev.039"}
_NUMBER = re.compile(rf"\+?(?:[0-9]{{1,{MAX_DIGITS}}}(?:\.[0-9]{{0,{MAX_DIGITS}}})?|\.[0-9]{{1,{MAX_DIGITS}}})")
_DAY = re.compile(r"([0-9]{4}-[0-9]{2}-[0-9]{2})(?:T([0-9]{2}):[0-9:.]+)?(Z|[+-][0-9]{2}:[0-9]{2})?")
_TRUE = {"true", "1"}
_SECURITY = ("FinInstrmId", "SctyId")  # the second until version 2
_NARRATIVES = ("AddtlTxt", "NrrtvVrsn", "InfConds", "InfToCmplyWth", "TaxtnConds", "Offerr")
_LATE = "This time is late in the evening in UTC, which may be the next day at the exchange. Which day is meant?"


def read_seev(root: Element) -> list[Message]:
    """Messages of other types are passed over."""
    messages: list[Message] = []
    header = None
    for element in root.walk():
        if element.name == "AppHdr":
            header = element
        elif element.name in _FORMATS:
            if len(messages) == MAX_MESSAGES:
                raise UnreadableAnnouncement(f"A file may hold up to {MAX_MESSAGES:,} messages. Split it.")
            messages.append(_message(element, header, len(messages) + 1))
            header = None
    if not messages:
        raise UnreadableAnnouncement("This is another ISO 20022 message. Only seev.031 and seev.039 are read.")
    return messages


def _message(body: Element, header: Element | None, number: int) -> Message:
    general = "CorpActnGnlInf"
    places = [f"{general}/UndrlygScty", general]
    securities = body.find(*(f"{place}/{name}" for place in places for name in _SECURITY))
    options = body.find("CorpActnOptnDtls")
    notes = body.find("CorpActnDtls/AddtlInf", "CorpActnOptnDtls/AddtlInf", "AddtlInf")
    return Message(
        format=_FORMATS[body.name],
        function=_function(body, number),
        codes=_codes(body, f"{general}/EvtTp"),
        page=_page(body),
        is_unconfirmed="UCON"
        in body.texts("NtfctnGnlInf/PrcgSts/Cd/EvtConfSts", "NtfctnGnlInf/PrcgSts/EvtSts/EvtConfSts"),
        senders=_senders(header) if header else [],
        references=[one for one in _words(body.find(f"{general}/CorpActnEvtId")) if one.value != "NONREF"],
        official_references=_words(body.find(f"{general}/OffclCorpActnEvtId")),
        links=_words([leaf for link in body.find("EvtsLkg/EvtId") for leaf in link.walk()]),
        isins=_isins(securities),
        companies=_words([name for security in securities for name in security.find("Desc")]),
        ex_dates=_days(body, "ExDvddDt"),
        effective_dates=_days(body, "FctvDt"),
        announcement_dates=_days(body, "AnncmntDt"),
        dividend_types=_codes(body, "CorpActnDtls/DvddTp"),
        change_types=_codes(body, "CorpActnDtls/ChngTp"),
        new_names=_words(_leaves(notes, "NewCpnyNm")),
        narratives=_words(_leaves(notes, *_NARRATIVES) + body.find("CxlAdvcGnlInf/CxlRsn")),
        right_isins=_isins(body.find(*(f"IntrmdtScty/{name}" for name in _SECURITY))),
        rights_per_share=list(map(_ratio, body.find("IntrmdtScty/IntrmdtSctiesToUndrlygRatio"))),
        figures=list(map(_figures, body.find("CorpActnDtls"))),
        options=[_option(one, number) for one in options if not one.texts("OptnAvlbtySts/Cd") & CLOSED_OPTIONS],
    )


def _function(body: Element, number: int) -> Fact[str]:
    if body.name == "CorpActnCxlAdvc":
        reason = (body.find("CxlAdvcGnlInf/CxlRsnCd") or [body])[0]
        return Fact("WITH" if reason.text == "WITH" else "CANC", reason.origin)
    found = _words(body.find("NtfctnGnlInf/NtfctnTp"))
    if len(found) != 1:
        raise UnreadableAnnouncement(f"Message {number} must state its function once, in NtfctnTp.")
    return found[0]


def _words(elements: list[Element]) -> list[Fact[str]]:
    return [Fact(element.text, element.origin) for element in elements if element.text and not element.children]


def _leaves(notes: list[Element], *names: str) -> list[Element]:
    """A text stands in its element, or beside its language and date of change."""
    found = [element for note in notes for element in note.find(*names)]
    return [leaf for element in found for leaf in element.find("AddtlInf") or [element]]


def _codes(place: Element, path: str) -> list[Fact[str]]:
    own = [Fact(f"Prtry/{element.text}", element.origin) for element in place.find(f"{path}/Prtry/Id")]
    return _words(place.find(f"{path}/Cd", path)) + own


def _senders(header: Element) -> list[Fact[str]]:
    found = [one for sender in header.find("Fr") for one in sender.walk() if one.name in ("BICFI", "AnyBIC", "BIC")]
    return [Fact(element.text[:8], element.origin) for element in found if element.text]


def _page(body: Element) -> Page:
    for number in body.find("Pgntn/PgNb"):
        if re.fullmatch("[0-9]{1,5}", number.text):
            return Page(int(number.text), bool(body.texts("Pgntn/LastPgInd") & _TRUE))
    return Page(1, True)


def _isins(securities: list[Element]) -> list[Fact[str]]:
    return [isin_fact(one.text, one.origin) for security in securities for one in security.find("ISIN", "Id/ISIN")]


def _days(body: Element, name: str) -> list[Fact[date]]:
    return [fact for element in body.find(f"CorpActnDtls/DtDtls/{name}") for fact in _day(element)]


def _day(element: Element) -> list[Fact[date]]:
    if element.find("DtCd", "NotSpcfdDt"):
        return [Fact(None, element.origin)]
    leaves = [leaf for leaf in element.walk() if leaf.text]
    found = _DAY.fullmatch(leaves[0].text) if len(leaves) == 1 else None
    if not found:
        return [Fact(None, element.origin, NO_DATE)]
    fact = day_fact(found[1], leaves[0].origin)
    if fact.value and found[3] in ("Z", "+00:00") and int(found[2] or 0) >= 21:
        return [Fact(day, fact.origin, _LATE) for day in (fact.value, fact.value + timedelta(days=1))]
    return [fact]


def _option(option: Element, number: int) -> Option:
    kinds = _codes(option, "OptnTp")
    if len(kinds) != 1:
        raise UnreadableAnnouncement(f"Each option of message {number} must state its kind once, in OptnTp.")
    return Option(
        kind=kinds[0].value or "",
        origin=kinds[0].origin,
        is_default=bool(option.texts("DfltPrcgOrStgInstr/DfltOptnInd") & _TRUE),
        figures=_figures(option),
        isins=_isins(option.find(*_SECURITY)),
        securities=list(map(_movement, option.find("SctiesMvmntDtls"))),
        cash=list(map(_movement, option.find("CshMvmntDtls"))),
    )


def _movement(movement: Element) -> Movement:
    securities = movement.find(*_SECURITY, *(f"SctyDtls/{name}" for name in _SECURITY))
    return Movement("DBIT" in movement.texts("CdtDbtInd"), _figures(movement), _isins(securities))


def _figures(place: Element) -> Figures:
    def rates(*names: str) -> list[Element]:
        return place.find(*(f"{group}/{name}" for group in ("RateAndAmtDtls", "RateDtls") for name in names))

    return Figures(
        gross=list(map(_gross, rates("GrssDstrbtnRate", "GrssDvddRate"))),
        price_paid=list(map(_price, place.find("PricDtls/GncCshPricPdPerPdct"))),
        price_received=list(map(_price, place.find("PricDtls/GncCshPricRcvdPerPdct"))),
        new_for_old=list(map(_ratio, rates("NewToOd"))),
        additional=list(map(_ratio, rates("AddtlQtyForExstgScties"))),
    )


def _is_unknown(element: Element) -> bool:
    return any(child.text in UNKNOWN for child in element.children)


def _number(elements: list[Element]) -> Decimal | None:
    is_plain = len(elements) == 1 and not elements[0].children and _NUMBER.fullmatch(elements[0].text)
    return Decimal(elements[0].text) if is_plain else None


def _money(whole: Element, amounts: list[Element], component: str = "", is_indicative: bool = False) -> Fact[Money]:
    if _is_unknown(whole):
        return Fact(None, whole.origin)
    amount = _number(amounts)
    if amount is None or not re.fullmatch("[A-Z]{3}", amounts[0].currency):
        return Fact(None, whole.origin, NO_AMOUNT)
    return Fact(Money(amount, amounts[0].currency, component, is_indicative), amounts[0].origin)


def _gross(rate: Element) -> Fact[Money]:
    amounts = rate.find("Amt", "AmtAndRateSts/Amt", "RateTpAndAmtAndRateSts/Amt")
    component = "".join(code.value or "" for code in _codes(rate, "RateTpAndAmtAndRateSts/RateTp"))
    return _money(rate, amounts, component, any(leaf.text == "INDI" for leaf in rate.walk()))


def _price(price: Element) -> Fact[Money]:
    """Other forms give a percentage, a premium, or a price for a lot."""
    forms = price.find("AmtPric")
    forms += [one for one in price.find("AmtPricPerFinInstrmQty") if _number(one.find("FinInstrmQty/Unit")) == 1]
    return _money(price, [one for form in forms if form.texts("AmtPricTp") <= {"ACTU"} for one in form.find("PricVal")])


def _ratio(ratio: Element) -> Fact[Ratio]:
    if _is_unknown(ratio):
        return Fact(None, ratio.origin)
    if ratio.find("AmtToAmt", "AmtToQty", "QtyToAmt"):
        return Fact(None, ratio.origin, NO_RATIO)
    receives, per = (_number(ratio.find(name, f"QtyToQty/{name}")) for name in ("Qty1", "Qty2"))
    return ratio_fact(receives, per, ratio.origin)
