from email.header import Header


def literal(subject: str) -> str:
    """Mail programs decode whatever looks like "=?utf-8?q?...?=", line breaks included. Encoded, it shows as typed."""
    if "=?" not in subject:
        return subject
    return Header(subject, "utf-8", header_name="Subject").encode(linesep="")
