"""Someone who uses the pages by the words on them, without a browser."""

from html.parser import HTMLParser
from urllib.parse import urljoin
from xml.etree.ElementTree import TreeBuilder, tostring

from tests.support.reading import page_text
from tests.support.tabs import filled_in

_VOID = {"br", "col", "hr", "img", "input", "link", "meta"}


class _Tree(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self._builder = TreeBuilder()
        self.feed(html)
        self.root = self._builder.close()

    def handle_starttag(self, tag, attrs):
        self._builder.start(tag, {name: value or "" for name, value in attrs})
        if tag in _VOID:
            self._builder.end(tag)

    def handle_endtag(self, tag):
        if tag not in _VOID:
            self._builder.end(tag)

    def handle_data(self, data):
        self._builder.data(data)


def _words(element):
    return " ".join("".join(element.itertext()).split())


class Visitor:
    def __init__(self, browser, address):
        self.browser, self.address = browser, address
        self._show(browser.get(address, follow=True))

    def _show(self, response):
        assert response.status_code == 200
        for address, _status in response.redirect_chain:
            self.address = urljoin(self.address, address)
        self.page, self.text, self.typed = _Tree(response.content.decode()).root, page_text(response), {}

    def _boxes(self, label):
        for element in self.page.iter():
            if element.get("aria-label") == label:
                yield element
            elif element.tag == "label" and element.get("for") and _words(element) == label:
                yield self.page.find(f".//*[@id='{element.get('for')}']")
            elif element.tag == "label" and len(element) and _words(element[0]) == label:
                yield element.find(".//*[@name]")

    def fill(self, label, value):
        """Into the first box with this label. A list's entry is chosen by its words."""
        box = next(self._boxes(label), None)
        assert box is not None, f"{self.address} has no field “{label}”: {self.text}"
        if box.tag == "select":
            value = {_words(option): option.get("value") for option in box.iter("option")}[value]
        self.typed[box.get("name")] = value

    def tick_all(self, name):
        self.typed[name] = [box.get("value") for box in self.page.findall(f".//input[@name='{name}']")]

    def choose(self, words):
        """Press the button with these words, or else follow the link."""
        for form in self.page.iter("form"):
            for button in form.iter("button"):
                if _words(button) == words:
                    return self._send(form, button)
        links = [link.get("href") for link in self.page.iter("a") if _words(link) == words]
        assert links, f"{self.address} has no button or link “{words}”: {self.text}"
        self.address = urljoin(self.address, links[0])
        return self._show(self.browser.get(self.address, follow=True))

    def _send(self, form, button):
        pressed = {button.get("name"): button.get("value", "")} if button.get("name") else {}
        fields = {**filled_in(tostring(form, encoding="unicode", method="html")), **self.typed, **pressed}
        self.address = urljoin(self.address, button.get("formaction") or form.get("action", ""))
        self._show(self.browser.post(self.address, fields, follow=True))
