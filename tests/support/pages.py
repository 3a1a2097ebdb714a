"""Reads a results folder's index.html."""

from html.parser import HTMLParser
from urllib.parse import unquote


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = set(), set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links |= {value for name, value in attrs if name in ("src", "href")}

    def handle_data(self, data):
        self.text += data


def read_page(results):
    return Page((results / "index.html").read_text(encoding="utf-8"))


def check_links(results, suffix=""):
    """Require that every linked file exists, and return those with this suffix."""
    links = read_page(results).links
    files = {unquote(link) for link in links if not link.startswith(("#", "data:"))}
    assert [name for name in files if not (results / name).is_file()] == []
    return {name for name in files if name.endswith(suffix)}
