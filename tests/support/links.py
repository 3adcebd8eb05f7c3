"""The relative links of a Markdown page, followed as GitHub would."""

import re
from collections import Counter
from urllib.parse import unquote, urlsplit

_FENCED = re.compile(r"^ *(`{3,}).*?^ *\1$", re.S | re.M)
_CODE = re.compile(r"(`+).+?\1")
_LINK = re.compile(r"""\]\(([^)\s]+)|^\[[^]^]+\]: +(\S+)|<\w[^>]* (?:href|src)="([^"]+)""", re.M)


def _prose(page):
    return _FENCED.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    """Those of its headings, where a repeated one gets -1, -2 and so on, and those in HTML."""
    text, seen = _prose(page), Counter()
    found = set(re.findall(r'<a (?:id|name)="([^"]+)"', text))
    for heading in re.findall(r"^#{1,6} +(.*?) *$", text, re.M):
        words = re.sub(r"\]\(.*?\)", "", heading).lower()
        anchor = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        found.add(f"{anchor}-{seen[anchor]}" if seen[anchor] else anchor)
        seen[anchor] += 1
    return found


def broken_links(page):
    """The links to a file that is missing, or to an anchor that its page does not have."""
    broken = []
    for link in map("".join, _LINK.findall(_CODE.sub("", _prose(page)))):
        scheme, host, path, _, anchor = map(unquote, urlsplit(link))
        if scheme or host:
            continue
        target = page.parent / path if path else page
        has_anchor = anchor and target.suffix == ".md"
        if not target.exists() or (has_anchor and anchor not in anchors(target)):
            broken.append(link)
    return broken
