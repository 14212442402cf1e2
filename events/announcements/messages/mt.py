"""The facts of an MT564 or an MT568."""

import re
from datetime import date
from decimal import Decimal

from ..reading import Origin, UnreadableAnnouncement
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
from .limits import MAX_DIGITS
from .mt_fields import TYPE, Field, Sequence, split_messages

_READ = ("564", "568")
_SEQUENCES = {"GENL", "USECU", "INTSEC", "CADETL", "CAOPTN", "ADDINFO"}
_NUMBER = rf"[0-9]{{1,{MAX_DIGITS}}}(?:,[0-9]{{0,{MAX_DIGITS}}})?"
_MONEY = rf"(?P<currency>[A-Z]{{3}})(?P<amount>{_NUMBER})"
_STATUS = r"(?:/(?P<status>[A-Z]{4}))?"
# Other options give a percentage, a premium, or a price for a lot.
_PER_SHARE = {
    "92F": _MONEY,
    "92H": _MONEY + _STATUS,
    "92J": r"(?P<component>[A-Z0-9]{4})/" + _MONEY + _STATUS,
    "90B": "ACTU/" + _MONEY,
    "90F": "ACTU/" + _MONEY + "/UNIT/1,0*",
}
_NARRATIVES = {"ADTX", "TXNR", "INCO", "COMP", "OFFO", "TAXE"}


def read_mt(text: str) -> list[Message]:
    """Acknowledgements and messages of other types are passed over."""
    messages = []
    with_header = 0
    for number, (header, body) in enumerate(split_messages(text), 1):
        types = list(TYPE.finditer(text, header.start, header.stop))
        kind = types[-1][2] if types else _type_by_content(body)
        if kind in _READ:
            message = _message(kind, body, number)
            message.senders = _senders(text, header, types[-1]) if types else []
            messages.append(message)
            with_header += bool(types)
    if sum(found[2] in _READ for found in TYPE.finditer(text)) > with_header:
        raise UnreadableAnnouncement("A message is damaged or cut off: no :16R:GENL follows its header.")
    if text.rfind("{1:F01") > text.rfind("{4:") >= 0:
        raise UnreadableAnnouncement("The last message is cut off within its header.")
    if not messages:
        other = TYPE.search(text)
        what = f"an MT{other[2]}" if other else "another kind of SWIFT message"
        raise UnreadableAnnouncement(f"This is {what}. Of the MT messages, only MT564 and MT568 are read.")
    return messages


def _type_by_content(body: Sequence) -> str | None:
    general = body.merged("GENL")
    if not general.find("22F", "CAEV") or any(child.name not in _SEQUENCES for child in body.children):
        return None
    is_notification = general.find("22F", "CAMV") or general.find("25D", "PROC") or body.within("CADETL", "CAOPTN")
    return "568" if body.within("ADDINFO") and not is_notification else "564"


def _senders(text: str, header: range, block: re.Match[str]) -> list[Fact[str]]:
    """A message as it is sent has the sender in block 1. As it is received, block 1 names the receiver."""
    if block[1] == "O":
        start, name = block.start(3) + len("HHMMYYMMDD"), "block 2"
    elif (basic := text.rfind("{1:F01", header.start, block.start())) >= 0:
        start, name = basic + len("{1:F01"), "block 1"
    else:
        return []
    bic = text[start : start + 8]
    return [Fact(bic, Origin(bic, start, start + 8, name))] if re.fullmatch("[A-Z0-9]{8}", bic) else []


def _message(kind: str, body: Sequence, number: int) -> Message:
    general, security, right, details = map(body.merged, ("GENL", "USECU", "INTSEC", "CADETL"))
    functions = general.find("23G")
    if len(functions) != 1:
        raise UnreadableAnnouncement(f"Message {number} must state its function once, in field 23G.")
    options = [one for one in body.within("CAOPTN") if not _has(one, "22F", "OSTA", CLOSED_OPTIONS)]
    links = general.merged("LINK")
    additional = body.merged("ADDINFO")
    texts = [one for place in (details, *options, additional) for one in place.fields if one.tag.startswith("70")]
    return Message(
        format=f"MT{kind}",
        function=Fact(functions[0].value.partition("/")[0], functions[0].origin),
        codes=_codes(general.find("22F", "CAEV")),
        page=_page(general),
        is_preadvice=any(_has(place, "22F", "ADDB", {"CAPA"}) for place in (general, details)),
        is_unconfirmed=_has(general, "25D", "PROC", {"PREU", "COMU"}),
        references=_references(general.find("20C", "CORP")),
        official_references=_references(general.find("20C", "COAF")),
        links=_references(links.find("20C", "CORP") + links.find("20C", "COAF")),
        isins=_isins(security),
        companies=_names(security),
        ex_dates=_days("XDTE", details, options),
        effective_dates=_days("EFFD", details, options),
        announcement_dates=_days("ANOU", details, []),
        dividend_types=_codes(details.find("22F", "DIVI")),
        change_types=_codes(details.find("22F", "CHAN")),
        new_names=[Fact(" ".join(one.value.split()), one.origin) for one in texts if one.qualifier == "NAME"],
        narratives=[Fact(one.value, one.origin) for one in texts if one.qualifier in _NARRATIVES or kind == "568"],
        right_isins=_isins(right),
        rights_per_share=[_ratio(one) for place in (right, details, *options) for one in place.find("92", "RTUN")],
        figures=[_figures(details)],
        options=[_option(one, number) for one in options],
    )


def _has(place: Sequence, tag: str, qualifier: str, codes: set[str]) -> bool:
    return any(one.value in codes for one in place.find(tag, qualifier))


def _codes(fields: list[Field]) -> list[Fact[str]]:
    return [Fact(f"{one.scheme}/{one.value}" if one.scheme else one.value, one.origin) for one in fields]


def _references(fields: list[Field]) -> list[Fact[str]]:
    return [Fact(one.value, one.origin) for one in fields if one.value not in ("", "NONREF")]


def _page(general: Sequence) -> Page:
    for one in general.find("28E"):
        if found := re.fullmatch("([0-9]{1,5})/(MORE|LAST|ONLY)", one.value):
            return Page(int(found[1]), found[2] != "MORE")
    return Page(1, True)


def _isins(place: Sequence) -> list[Fact[str]]:
    lines = [(one.value.partition("\n")[0], one.origin) for one in place.find("35B")]
    return [isin_fact(line[4:].strip(), origin) for line, origin in lines if line.startswith("ISIN ")]


def _names(place: Sequence) -> list[Fact[str]]:
    names = []
    for one in place.find("35B"):
        lines = [line for line in one.value.split("\n") if not line.startswith(("ISIN ", "/")) and line not in UNKNOWN]
        names.append(Fact(" ".join(lines).strip() or None, one.origin))
    return names


def _days(qualifier: str, details: Sequence, options: list[Sequence]) -> list[Fact[date]]:
    fields = details.find("98", qualifier) or [one for option in options for one in option.find("98", qualifier)]
    return list(map(_day, fields))


def _day(one: Field) -> Fact[date]:
    if one.tag == "98B" or one.value in UNKNOWN:
        return Fact(None, one.origin)
    found = re.fullmatch(r"([0-9]{8})(?:[0-9]{6}(?:,[0-9]{1,3})?(?:/N?[0-9]{2,4})?)?", one.value)
    return day_fact(found[1], one.origin) if found else Fact(None, one.origin, NO_DATE)


def _option(option: Sequence, number: int) -> Option:
    kinds = _codes(option.find("22F", "CAOP"))
    if len(kinds) != 1:
        raise UnreadableAnnouncement(f"Each option of message {number} must state its kind once, in 22F::CAOP.")
    return Option(
        kind=kinds[0].value or "",
        origin=kinds[0].origin,
        is_default=_has(option, "17B", "DFLT", {"Y"}),
        figures=_figures(option),
        isins=_isins(option),
        securities=list(map(_movement, option.within("SECMOVE"))),
        cash=list(map(_movement, option.within("CASHMOVE"))),
    )


def _movement(movement: Sequence) -> Movement:
    return Movement(_has(movement, "22", "CRDB", {"DEBT"}), _figures(movement), _isins(movement))


def _figures(place: Sequence) -> Figures:
    return Figures(
        gross=list(map(_money, place.find("92", "GRSS"))),
        price_paid=list(map(_money, place.find("90", "PRPP"))),
        price_received=list(map(_money, place.find("90", "OFFR"))),
        new_for_old=list(map(_ratio, place.find("92", "NEWO"))),
        additional=list(map(_ratio, place.find("92", "ADEX"))),
    )


def _number(text: str) -> Decimal:
    return Decimal(text.replace(",", "."))


def _money(one: Field) -> Fact[Money]:
    if one.value in UNKNOWN:
        return Fact(None, one.origin)
    found = re.fullmatch(_PER_SHARE[one.tag], one.value) if one.tag in _PER_SHARE else None
    if not found:
        return Fact(None, one.origin, NO_AMOUNT)
    parts = found.groupdict()
    component = one.scheme + parts.get("component", "")
    money = Money(_number(found["amount"]), found["currency"], component, parts.get("status") == "INDI")
    return Fact(money, one.origin)


def _ratio(one: Field) -> Fact[Ratio]:
    if one.value in UNKNOWN:
        return Fact(None, one.origin)
    found = re.fullmatch(f"({_NUMBER})/({_NUMBER})", one.value)
    if one.tag != "92D" or not found:
        return Fact(None, one.origin, NO_RATIO)
    return ratio_fact(_number(found[1]), _number(found[2]), one.origin)
