"""A page's form as a browser holds it, for tests that need no real browser."""

from html.parser import HTMLParser

from tests.support.reading import page_text


class _Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.values, self._select, self._area = {}, None, None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, kind = attrs.get("name"), attrs.get("type")
        if tag == "input" and name and kind not in ("submit", "file"):
            if kind not in ("checkbox", "radio") or "checked" in attrs:
                self.values.setdefault(name, []).append(attrs.get("value", "on" if kind == "checkbox" else ""))
        elif tag == "select":
            self._select = name
        elif tag == "option" and "selected" in attrs:
            self.values.setdefault(self._select, []).append(attrs["value"])
        elif tag == "textarea":
            self._area = name

    def handle_data(self, data):
        if self._area:
            self.values[self._area] = [data.strip()]

    def handle_endtag(self, tag):
        self._area = None


def filled_in(html):
    """What a form would send as it stands."""
    return _Fields(html).values


class Tab:
    def __init__(self, browser, address):
        self.browser, self.address = browser, address
        self._show(browser.get(address))

    def _show(self, response):
        assert response.status_code == 200
        self.fields, self.text = filled_in(response.content.decode()), page_text(response)

    def save(self, **typed):
        """Whether it was saved. If not, the tab shows the answer."""
        response = self.browser.post(self.address, {**self.fields, **typed})
        if response.status_code != 302:
            self._show(response)
        return response.status_code == 302
