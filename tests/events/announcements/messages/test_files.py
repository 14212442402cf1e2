import json
import re
from datetime import date

import pytest

from events.announcements.messages import read_message
from events.announcements.reading import UnreadableAnnouncement
from tests.fuzz.documents import html, mail, pdf
from tests.fuzz.targets import FILES

from .writing import MT, SHARE, XML, alternatives, asks, event_of, reading_of, sample, tag

STATED = json.loads((FILES / "messages.json").read_text())  # model-labelled
FIN, SEEV = sample("mt564-special-2-repl.fin"), sample("seev031-special.xml")
BODY = FIN[FIN.index(":16R:") : FIN.index("-}")]
GROSS = ":92F::GRSS//EUR1,75"
EX_DATE = "<Dt>2027-05-10</Dt>"
HEADER = tag("AppHdr/Fr/FIId/FinInstnId/BICFI", "TESTDEFFXXX")
ACK = "{1:F21TESTNL20AXXX0000000000}{4:{177:2703011200}{451:0}}"


@pytest.mark.parametrize("name", STATED)
def test_a_sample_is_read_as_it_is_stated(name):
    read = event_of(sample(name)).as_json()
    assert {key: read[key] for key in STATED[name]} == STATED[name]


def test_a_value_names_its_field_and_its_words():
    assert event_of(FIN).origins["terms[0].amount"][::3] == (GROSS, "92F::GRSS")
    origin = event_of(SEEV.replace("EXAMPLE", "SOCIÉTÉ € &amp; 𝔸")).origins["ex_date"]
    assert origin[::3] == (EX_DATE, "CorpActnDtls/DtDtls/ExDvddDt/Dt")


@pytest.mark.parametrize(
    "content",
    [
        BODY,
        ACK + FIN,
        FIN.replace("\n", "\r\n"),
        FIN.replace("\n", "\r"),
        FIN.replace("\n", " \n\n"),
        FIN.replace("\n", "\n    "),
        FIN.replace("{4:\n", "{3:{108:A}}{4:").replace("\n-}", "-}{5:{CHK:0123456789AB}}"),
        f"\x01{FIN}\x03\x00\x00",
        f"Please see below.\n\n{BODY}\nRegards",
        FIN.encode("utf-16"),
        FIN.encode("utf-8-sig"),
        FIN.replace("EXAMPLE", "SOCIÉTÉ").encode("cp1252"),
        FIN.replace("RATE CHANGED", "SEE\n-\n :92F::GRSS//EUR9,\nRATE CHANGED"),
        FIN.replace(GROSS, f"{GROSS}\n:19B::GRSS//EUR17500,\n:92A::TAXR//15,"),
        FIN.replace(GROSS, ":92H::GRSS//EUR1,75/ACTU"),
        FIN.replace(":98A::XDTE//20270510", ":98C::XDTE//20270510090000"),
        FIN.replace("REPL", "REPL/DUPL"),
        FIN + "$" + FIN.replace("97C::SAFE//GENR", "97A::SAFE//12345"),
    ],
    ids=lambda _: "",
)
def test_the_framing_of_an_mt564_makes_no_difference(content):
    event = event_of(content)
    assert (event.function, event.isin, event.ex_date) == ("update", SHARE, date(2027, 5, 10))
    assert event.terms == [{"kind": "special_dividend", "amount": "1.75", "currency": "EUR"}]


@pytest.mark.parametrize(
    "content",
    [
        SEEV.replace("FinInstrmId", "SctyId"),
        SEEV.replace(EX_DATE, tag("Dt", EX_DATE)),
        SEEV.replace(EX_DATE, tag("Dt/DtTm", "2027-05-10T00:00:00+02:00")),
        SEEV.replace("GrssDstrbtnRate", "GrssDvddRate"),
        re.sub("(<Amt.*)", r"<AmtAndRateSts>\1<RateSts>ACTU</RateSts></AmtAndRateSts>", SEEV),
        re.sub("<(/?)", r"<\1doc:", SEEV).replace("xmlns=", "xmlns:doc="),
        HEADER + SEEV,
        tag("Envelope", HEADER, SEEV),
        f"From: <desk@example.com>\n\n{SEEV}\nRegards & thanks",
        ('<?xml version="1.0" encoding="UTF-16"?>' + SEEV).encode("utf-16"),
        SEEV.replace(">0.12<", "> <![CDATA[0.1]]><!-- 9 -->2 <"),
        SEEV + SEEV,
    ],
    ids=lambda _: "",
)
def test_the_version_and_envelope_of_a_seev_031_make_no_difference(content):
    event = event_of(content)
    assert (event.function, event.isin, event.ex_date) == ("new", SHARE, date(2027, 5, 10))
    assert event.terms == [{"kind": "special_dividend", "amount": "0.12", "currency": "GBP"}]


@pytest.mark.parametrize(
    "content",
    [
        *(FIN.replace(GROSS, rate) for rate in (":92A::GRSS//5,", ":19B::GRSS//EUR175,", ":92F::GRSS//EUR1.750")),
        *(FIN.replace(GROSS, rate) for rate in (":92F::GRSS//EUR1,\n75", ":92F::GRSS//NEUR1,75")),
        *(SEEV.replace("0.12", amount) for amount in ("1,200", "-1", "1E3", "NaN", "")),
        SEEV.replace("GBP", "GBp"),
        SEEV.replace("GrssDstrbtnRate", "NetDstrbtnRate"),
    ],
    ids=lambda _: "",
)
def test_what_is_no_gross_amount_per_share_is_not_taken(content):
    assert event_of(content).terms == [{"kind": "special_dividend", "amount": None, "currency": None}]


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (FIN.replace("XDTE", "RDTE"), []),
        (SEEV.replace(EX_DATE, tag("DtCd/Cd", "UKWN")), []),
        (FIN.replace("20270510", "20270231"), [""]),
        (FIN.replace("20270510", "99991231"), [""]),
        (FIN.replace("20270510", "20270510\n:98A::XDTE//20270511"), ["2027-05-10", "2027-05-11"]),
        (SEEV.replace(EX_DATE, tag("Dt/DtTm", "2027-05-09T22:00:00Z")), ["2027-05-09", "2027-05-10"]),
    ],
    ids=lambda _: "",
)
def test_an_ex_date_is_never_guessed(content, shown):
    event = event_of(content)
    assert (event.ex_date, alternatives(event, "ex_date")) == (None, shown)


@pytest.mark.parametrize("named", ["/US/123456789", "ISIN UKWN", "ISIN NL0009990018"])
def test_only_a_valid_isin_is_taken(named):
    assert event_of(FIN.replace(f"ISIN {SHARE}", named)).isin is None


def test_a_message_in_a_mail_a_page_or_a_pdf_is_read_as_a_message():
    for content in (mail(FIN), html(FIN), pdf(FIN), mail("Attached.", FIN.encode(), "event.fin")):
        assert event_of(content).origins["terms[0].amount"].words == GROSS
    for content in (mail(SEEV), mail("Attached.", SEEV.encode(), "event.xml")):
        assert event_of(content).terms[0]["amount"] == "0.12"


def test_the_sender_is_found_in_either_direction():
    received = FIN.replace("I564TESTBE20XXXXN", "O5641200270301TESTBE20AXXX00000000002703011200N")
    assert [event_of(one).sender for one in (FIN, received, BODY)] == ["TESTNL20", "TESTBE20", None]
    assert event_of(HEADER + SEEV).sender == "TESTDEFF"


@pytest.mark.parametrize("code", ["REPE", "RMDR", "ADDB"])
def test_a_reminder_is_an_update(code):
    assert event_of(FIN.replace("REPL", code)).function == "update"


def test_a_cancellation_carries_no_terms():
    general = [tag("CorpActnEvtId", "REF1"), tag("EvtTp/Cd", "DVCA"), tag("FinInstrmId/ISIN", SHARE)]
    advice = tag("Document/CorpActnCxlAdvc", tag("CxlAdvcGnlInf/CxlRsnCd", "PROC"), tag("CorpActnGnlInf", *general))
    for event in (event_of(advice), event_of(MT().message("DVCA", function="CANC"))):
        assert (event.function, event.isin, event.reference, event.terms) == ("cancel", SHARE, "REF1", None)


def test_cancelling_an_advice_of_payment_or_a_narrative_cancels_no_event():
    preadvice = FIN.replace("REPL", "CANC").replace(":22F::DIVI", ":22F::ADDB//CAPA\n:22F::DIVI")
    for event in map(event_of, (preadvice, sample("mt568-narrative.fin").replace("NEWM", "CANC"))):
        assert (event.function, event.terms) == ("update", None)
        assert asks(event, "The event itself stands")


def test_a_narrative_is_told_from_a_notification_without_its_header():
    reading = reading_of(sample("mt568-narrative.fin").partition("\n")[2])
    assert (reading.format, reading.events[0].terms) == ("MT568", None)
    assert reading.events[0].narrative == "THE OFFER NEEDS ACCEPTANCES OF 55 PCT."


def test_several_messages_keep_their_order_and_other_types_are_passed_over():
    other_amount = FIN.replace("EUR1,75", "EUR2,")
    content = FIN + FIN.replace("I564", "I566").replace("EUR1,75", "EUR9,") + other_amount + BODY + FIN
    assert [event.terms[0]["amount"] for event in reading_of(content).events] == ["1.75", "2", "1.75", "1.75"]


def test_pages_are_one_message_and_a_missing_page_is_mentioned():
    write = MT()
    first = write.message("DVCA", details=write.dividend_type("SPEC")).replace(":20C:", ":28E:1/MORE\n:20C:")
    last = write.message("DVCA", write.option("CASH", write.gross("EUR 3"))).replace(":20C:", ":28E:2/LAST\n:20C:")
    event = event_of(first + last)
    assert (event.terms, event.questions) == ([{"kind": "special_dividend", "amount": "3", "currency": "EUR"}], [])
    assert asks(event_of(first), "further pages")
    assert asks(event_of(last), "further pages")


def test_a_rate_that_every_page_repeats_counts_once_against_the_limit():
    page = MT().message("DVCA", details=MT().gross("EUR 3"))
    pages = [page.replace(":20C:", f":28E:{number}/MORE\n:20C:") for number in range(1, 31)]
    assert event_of("".join(pages)).terms[0]["amount"] == "3"
    with pytest.raises(UnreadableAnnouncement, match="20 rates"):
        reading_of("".join(one.replace("EUR3", f"EUR{number}") for number, one in enumerate(pages)))


@pytest.mark.parametrize("whole", [FIN, SEEV], ids=["MT564", "seev.031"])
def test_a_half_written_file_gives_no_event(whole):
    for length in range(whole.index("\n") + 1, len(whole.rstrip()) - 1):
        with pytest.raises(UnreadableAnnouncement):
            read_message(whole[:length].encode())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE d [<!ENTITY a "0.12">]>' + SEEV.replace("0.12", "&a;"), "DTD"),
        (SEEV.replace("0.12", "&a;"), "line 59: undefined entity"),
        (SEEV.replace("CorpActnNtfctn", "CorpActnMvmntConf"), "Only seev.031 and seev.039"),
        (SEEV.replace("0.12", tag("/".join("a" * 40))), "more than 40 elements deep"),
        (SEEV.replace("0.12", "<a/>" * 200_000), "200,000 XML elements"),
        (XML().message("DLST") * 1001, "1,000 messages"),
        (FIN * 1001, "1,000 messages"),
        (FIN.replace(GROSS, ":16R:A\n" * 40), "more than 40 sequences"),
        (FIN.replace(GROSS, ":99:\n" * 200_000), "200,000 fields"),
        (MT().message("DVCA", *[MT().option("CASH")] * 101), "100 options"),
        (MT().message("DVCA", MT().option("CASH", *[MT().cash()] * 21)), "20 movements"),
        (FIN.replace("I564", "I566"), "This is an MT566"),
        (FIN.replace(GROSS, f"{GROSS}\n" * 21), "20 rates"),
        (FIN.replace(":35B:", ":35B:A\n" * 1000 + ":35B:"), "1,000 times"),
        (FIN + FIN[:20], "cut off"),
        (FIN + "\n" * 500_000, "500,000 lines"),
        (ACK, "only MT564 and MT568"),
        (FIN.replace(":16S:LINK\n", ""), "closes no open sequence"),
        (FIN.replace(":23G:REPL\n", ""), "field 23G"),
        (FIN.replace("REPL", "ABCD"), "'ABCD' is unknown"),
        (FIN.replace("GRSS//", "GRSS/"), "92F has no valid qualifier"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_a_refusal_names_its_cause(content, cause):
    with pytest.raises(UnreadableAnnouncement, match=cause):
        read_message(content.encode())


@pytest.mark.parametrize("content", [b"", b"We send an MT564 soon.", b"<html><p>Dividend</p></html>", b"%PDF-1.7"])
def test_other_documents_are_left_to_the_reader_of_texts(content):
    assert read_message(content) is None
