"""The whole site as one PDF, printed by Chromium."""

import posixpath
from html import escape
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from bs4 import BeautifulSoup
from pypdf import PdfReader

from zfr import __version__
from zfr._calculators.links import anchor_of
from zfr._site.browser import browser
from zfr._site.syllabus import pages_under, parts_of

NAME = "zero-failure-reliability.pdf"
_FOOTER = '<div style="font-size:9px;width:100%;text-align:center" class="pageNumber"></div>'
_STATIC = "A static view. The site and JupyterLab have the working calculator."
_NOT_FOR_PAPER = "script, .headerlink, .toctree-wrapper, details.hide, form, .zfr-progress"
#: Shrinks any formula or table that is wider than the text.
_FIT = """() => document.querySelectorAll('mjx-container[display] > mjx-math, table').forEach(e => {
  const room = e.closest('div').clientWidth, width = Math.max(e.scrollWidth, e.offsetWidth);
  if (width > room + 1) e.style.zoom = 0.98 * room / width;
})"""


def _key(page: str, fragment: str = "") -> str:
    return "--".join(filter(None, [page.replace("/", "-"), fragment]))


def _take_solutions(article: Any) -> str:
    """Number a page's exercises, and take out their hints and solutions, linked both ways."""
    taken = []
    for count, exercise in enumerate(article.select(".exercise"), 1):
        title, place = exercise.strong, f"{article['id']}--exercise-{count}"
        title.string = title.get_text().replace("Exercise:", f"Exercise {count}:", 1)
        folded = [*exercise.select(".zfr-hint"), exercise.find_next(class_="zfr-solution")]
        taken.append(
            f'<h3 id="{place}-solution"><a href="#{place}">{escape(title.string)}</a></h3>'
        )
        taken += [str(part.extract()) for part in folded]
        exercise["id"] = place
        link = f'<p><a href="#{place}-solution">Hint and solution at the back</a></p>'
        exercise.append(BeautifulSoup(link, "html.parser"))
    return f"<h2>{escape(article.h1.get_text())}</h2>{''.join(taken)}" if taken else ""


def _article(site: Path, page: str, pages: list[str]) -> Any:
    """A page's content, with links made to work inside one document."""
    soup: Any = BeautifulSoup((site / f"{page}.html").read_bytes(), "html.parser")
    article, folder = soup.select_one("article.bd-article"), posixpath.dirname(page)
    for unwanted in article.select(_NOT_FOR_PAPER):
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
            link["href"] = f"#{_key(target, anchor_of(url.fragment))}"
        elif not url.scheme:
            link.unwrap()
    article["id"] = _key(page)
    return article


def write(site: Path, toc: dict[str, Any]) -> None:
    """Print the pages in the order of ``toc``, between the contents and the solutions."""
    parts = {"": [toc["root"]]}
    for part in parts_of(toc):
        parts[part["caption"]] = list(pages_under(part))
    pages = [page for listed in parts.values() for page in listed]
    articles = {page: _article(site, page, pages) for page in pages}
    if solutions := "".join(map(_take_solutions, articles.values())):
        back = f'<article id="solutions"><h1>Hints and solutions</h1>{solutions}</article>'
        articles["solutions"] = BeautifulSoup(back, "html.parser")
        parts["At the back"] = ["solutions"]
        pages.append("solutions")
    contents = "".join(
        f"<p class='part'>{escape(caption)}</p>"
        + "".join(
            f'<a href="#{_key(page)}"><span>{escape(articles[page].h1.text)}</span>'
            "<span></span></a>"
            for page in listed
        )
        for caption, listed in parts.items()
    )
    styles = "".join(
        f'<link rel="stylesheet" href="_static/{name}.css">'
        for name in ("pygments", "zfr", "calculators", "exercise", "pdf")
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
        f"<nav><h1>Contents</h1>{contents}</nav>{''.join(map(str, articles.values()))}",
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
