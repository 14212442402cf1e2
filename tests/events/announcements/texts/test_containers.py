import io
from email.message import EmailMessage

import pytest
from pypdf import PdfWriter

from events.announcements.reading import UnreadableAnnouncement

from .samples import events_of, terms_of

TEXT = "Die Sonderdividende beträgt 0,70 € je Aktie."


def blank_pdf(pages):
    writer, content = PdfWriter(), io.BytesIO()
    for _ in range(pages):
        writer.add_blank_page(100, 100)
    writer.write(content)
    return content.getvalue()


def mail(plain, html=None, attached=None):
    message = EmailMessage()
    message["From"], message["Subject"] = "ir@verlune.example", "Mitteilung"
    message.set_content(plain)
    if html:
        message.add_alternative(html, subtype="html")
    if attached:
        message.add_attachment(attached, filename="notice.txt")
    return message.as_bytes()


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252", "iso8859-15")),
        b"<p>Sonder<b>dividende</b>: <del>EUR 0,60</del> EUR&nbsp;0,70<sup>1</sup><script>EUR 9</script></p>",
        mail(TEXT, f"<h1>Verlune</h1><p>{TEXT}</p>"),
        mail("Siehe Anhang.", attached=TEXT),
    ],
    ids=range(8),
)
def test_every_container_gives_the_same_event(content):
    assert [terms_of(event) for event in events_of(content)] == ["special_dividend 0.70 EUR"]


def test_parts_of_an_e_mail_that_disagree_leave_the_value_empty():
    (event,) = events_of(mail(TEXT, attached=TEXT.replace("0,70", "0,75")))
    assert event.terms[0]["amount"] is None
    assert [one.value for one in event.questions[0].alternatives] == ["0.70", "0.75"]


REFUSED = {
    "no text layer": blank_pdf(1),
    "60 pages": blank_pdf(61),
    "damaged": b"%PDF-1.7 and no more",
    "levels of HTML": b"<div>" * 201,
    "300,000 characters": b"a " * 150_001,
    "not text": bytes(range(256)),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(UnreadableAnnouncement, match=cause):
        events_of(REFUSED[cause])
