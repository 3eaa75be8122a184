"""The whole site as one PDF, printed by Chromium."""

import posixpath
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from pypdf import PdfReader

from zfr import __version__
from zfr._site.browser import browser

NAME = "zero-failure-reliability.pdf"
_FOOTER = '<div style="font-size:9px;width:100%;text-align:center" class="pageNumber"></div>'
_STATIC = "A static view. The site and JupyterLab have the working calculator."
#: Shrinks any formula or table that is wider than the text.
_FIT = """() => document.querySelectorAll('mjx-container[display] > mjx-math, table').forEach(e => {
  const room = e.closest('div').clientWidth, width = Math.max(e.scrollWidth, e.offsetWidth);
  if (width > room + 1) e.style.zoom = 0.98 * room / width;
})"""


def _pages(entry: dict[str, Any]) -> Iterator[str]:
    yield entry["file"]
    for section in entry.get("sections", ()):
        yield from _pages(section)


def _key(page: str, fragment: str = "") -> str:
    return "--".join(filter(None, [page.replace("/", "-"), fragment]))


def _article(site: Path, page: str, pages: list[str]) -> tuple[str, str]:
    """A page's title, and its content with links made to work inside one document."""
    soup: Any = BeautifulSoup((site / f"{page}.html").read_bytes(), "html.parser")
    article, folder = soup.select_one("article.bd-article"), posixpath.dirname(page)
    for unwanted in article.select("script, .headerlink, .toctree-wrapper, details.hide, form"):
        unwanted.decompose()
    for folded in article.select("details"):
        folded["open"] = ""
    for calculator in article.select("[data-calculator]"):
        calculator.append(soup.new_tag("small", string=_STATIC))
    for element in article.select("[id]"):
        element["id"] = _key(page, element["id"])
    for image in article.select("img"):
        image["src"] = posixpath.normpath(posixpath.join(folder, image["src"]))
    for link in article.select("a[href]"):
        url = urlsplit(link["href"])
        target = posixpath.normpath(posixpath.join(folder, url.path)) if url.path else page
        if (target := target.removesuffix(".html")) in pages and not url.scheme:
            link["href"] = f"#{_key(target, url.fragment)}"
        elif not url.scheme:
            link.unwrap()
    article["id"] = _key(page)
    return article.h1.get_text(), str(article)


def write(site: Path, toc: dict[str, Any]) -> None:
    """Print the pages in the order of ``toc``, after a title page and contents."""
    parts = {"": [toc["root"]]}
    for part in toc["parts"]:
        parts[part["caption"]] = [page for entry in part["chapters"] for page in _pages(entry)]
    pages = [page for listed in parts.values() for page in listed]
    articles = {page: _article(site, page, pages) for page in pages}
    contents = "".join(
        f"<p class='part'>{escape(caption)}</p>"
        + "".join(
            f'<a href="#{_key(page)}"><span>{escape(articles[page][0])}</span><span></span></a>'
            for page in listed
        )
        for caption, listed in parts.items()
    )
    styles = "".join(
        f'<link rel="stylesheet" href="_static/{name}.css">'
        for name in ("pygments", "zfr", "calculators", "pdf")
    )
    document = site / "whole.html"
    document.write_text(
        '<!DOCTYPE html><html lang="en" data-theme="light"><meta charset="utf-8">'
        f"<title>Zero-Failure Reliability</title>{styles}"
        '<script>MathJax = {options: {ignoreHtmlClass: "mathjax_ignore",'
        'processHtmlClass: "math"}}</script>'
        '<script defer src="_static/mathjax/tex-chtml.js"></script>'
        '<script defer src="_static/zfr.js"></script><body>'
        f"<header><p>Zero-Failure Reliability</p>Version {__version__}</header>"
        f"<nav><h1>Contents</h1>{contents}</nav>{''.join(html for _, html in articles.values())}",
        encoding="utf-8",
    )
    with browser() as chromium:
        tab = chromium.new_page(viewport={"width": 657, "height": 900})  # A4 less its margins
        tab.emulate_media(media="print")
        tab.goto(document.as_uri(), timeout=180_000)
        tab.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)")
        tab.evaluate(_FIT)

        def print_it() -> PdfReader:
            tab.pdf(
                path=site / NAME,
                prefer_css_page_size=True,
                print_background=True,
                outline=True,
                tagged=True,
                display_header_footer=True,
                header_template="<span></span>",
                footer_template=_FOOTER,
            )
            return PdfReader(site / NAME)

        draft = print_it()  # only printing tells on which page each chapter starts
        places = draft.named_destinations
        numbers = [draft.get_destination_page_number(places[f"/{_key(page)}"]) for page in pages]
        tab.evaluate(
            "pages => document.querySelectorAll('nav > a > span:last-child')"
            ".forEach((place, i) => place.textContent = pages[i] + 1)",
            numbers,
        )
        print_it()
    document.unlink()
