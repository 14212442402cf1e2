"""Made-up announcements in each container, for the fuzzer to start from."""

from email.message import EmailMessage
from html import escape

TEXTS = [
    """Example Holding NV (ISIN NL0009990019), 1 March 2027
The board proposes a dividend of EUR 1.90 per share (2026: EUR 0.35), of which EUR 1.50 is a special dividend.
The shares trade ex-dividend on 10 May 2027. The record date is 11 May 2027.
A share split of 3 new shares for every 2 existing shares takes effect on 1 June 2027.""",
    """Notice 087/27
Company: Example Holding NV
ISIN:
NL0009990019
Corporate action: rights issue
Ex date | 10/05/2027
Holders may subscribe for 2 new shares for every 15 shares held at 1,531 pence per share.
Ratio = (P - 0.40 - 1.50) / (P - 0.40)
Correction: the capital return is 12.5p per share instead of 12p, with a consolidation of 10 shares into 9.""",
    """Beispiel AG, ISIN NL0009990019
Die Hauptversammlung hat eine Dividende von 0,40 Euro je Aktie und eine Sonderdividende von 1,50 € beschlossen.
Ex-Tag: 10. Mai 2027
Berichtigungsaktien werden im Verhältnis 4:1 ausgegeben. Auf zehn alte Aktien entfällt eine neue Aktie.""",
    """Exemple SA (NL0009990019), le 1er mars 2027
Un dividende exceptionnel de 1,50 euro par action sera détaché le 10 mai 2027.
Regroupement : une action nouvelle pour dix actions anciennes. Le prix de souscription est de 15,31 €.""",
]


def html(text):
    rows = "".join(f"<tr><td>{escape(line).replace(': ', '</td><td>')}</td></tr>\n" for line in text.splitlines())
    return f'<html><head><meta charset="utf-8"><style>p{{}}</style></head><body><table>{rows}</table></body></html>'


def pdf(text):
    """Uncompressed, so that a changed byte reaches the page."""
    lines = (line.replace("(", r"\(").replace(")", r"\)") for line in text.splitlines())
    page = ("BT /F 8 Tf 12 TL 20 800 Td\n" + "".join(f"({line}) '\n" for line in lines) + "ET").encode("cp1252")
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595 842] /Contents 4 0 R /Resources <</Font <</F 5 0 R>> >> >>",
        b"<< /Length %d >>\nstream\n%s\nendstream" % (len(page), page),
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
    ]
    content, table = b"%PDF-1.4\n", b"xref\n0 6\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(content)
        content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return content + table + b"trailer\n<< /Size 6 /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % len(content)


def mail(text, attachment=None, name="notice.pdf"):
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = "news@example.com", "desk@example.com", "Société: news"
    message.set_content(text, cte="quoted-printable")
    message.add_alternative(html(text), subtype="html")
    if attachment:
        message.add_attachment(attachment, maintype="application", subtype="octet-stream", filename=name)
    return message.as_bytes()
