"""What the site's search reads: the text of every section, and the vocabulary.

It is a script, because a page that is opened from a disk can fetch no other kind of file.
"""

import json
import re
from collections.abc import Iterator
from html import unescape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from zfr._site.vocabulary import GLOSSARY, entries, vocabulary

FILE = "search-text.js"
#: A page is of the first kind whose pattern it matches. The weight scales what its own text scores.
_KINDS = (
    (r"book/methods/", "Method", 1.0),
    (r"notebooks/.*/lesson$", "Lesson", 1.0),
    (r"book/(guide|specifications|calculators|reference/tables)$", "Get an answer", 0.9),
    (r"notebooks/practice/", "Practice", 0.6),
    (r"notebooks/", "The five papers", 0.5),
    (r"book/reference/api$", "API", 0.4),
    (r"book/reference/glossary$", "Glossary", 0.35),
    (r"book/(contributing|progress|reference/speed)$", "Reference", 0.5),
    (r"", "Reference", 0.75),
)
#: A lesson's last section names other pages' subjects, and not its own.
_SIGNPOST = "where-next"
_PARTS = (nodes.section, addnodes.desc)
#: Of HTML, these are no prose: a calculator, a table's numbers, and tags.
_NO_PROSE = re.compile(r'<div class="zfr-calculator.*|<td[^>]*>[\d.,]+(?=<)|<[^>]*>', re.DOTALL)


def _pieces(node: nodes.Node) -> Iterator[str]:
    """The prose under a node, without its subsections, formulas and notebook cells."""
    for child in node.children:
        if isinstance(child, nodes.Text):
            yield str(child)
        elif isinstance(child, nodes.math):
            symbol = child.astext().removeprefix("\\")
            yield symbol if symbol.isalnum() else "…"
        elif isinstance(child, nodes.raw):
            yield unescape(_NO_PROSE.sub(" ", child.astext()))
        elif isinstance(child, (*_PARTS, nodes.title, nodes.math_block, nodes.comment)):
            continue
        elif isinstance(child, nodes.Element) and "nb_element" not in child:
            yield from _pieces(child)
            yield "" if isinstance(child, nodes.Inline) else " "


def _sections(tree: nodes.document) -> Iterator[dict[str, str]]:
    """Each section of a page, and each function or class that it describes."""
    named: list[tuple[nodes.Element, list[str], str]] = [
        (section, section["ids"], section[0].astext()) for section in tree.findall(nodes.section)
    ]
    for signature in tree.findall(addnodes.desc_signature):
        named += [(signature.parent, [name], name) for name in signature["ids"][:1]]
    for part, anchors, heading in named:
        text = " ".join("".join(_pieces(part)).split())
        yield {"anchor": anchors[0], "heading": heading, "text": text}


def _page(app: Sphinx, name: str) -> dict[str, Any]:
    kind, weight = next((kind, weight) for form, kind, weight in _KINDS if re.match(form, name))
    sections = [one for one in _sections(app.env.get_doctree(name)) if one["anchor"] != _SIGNPOST]
    title = app.env.titles[name].astext()
    return {"name": name, "title": title, "kind": kind, "weight": weight, "sections": sections}


def _topic(topic: dict[str, Any], glossary: dict[str, nodes.section]) -> dict[str, list[str]]:
    phrases, places = [*topic.get("also", []), *topic.get("searches", [])], list(topic["pages"])
    if topic.get("term") in glossary:
        phrases.append(topic["term"])
        places.append(f"{GLOSSARY}#{glossary[topic['term']]['ids'][0]}")
    return {"phrases": phrases, "places": places}


def write_text(app: Sphinx, error: Exception | None) -> None:
    """Write the file, once every page has been read."""
    if error:
        return
    words = vocabulary(app)
    pages = sorted(name for name in app.env.found_docs if "orphan" not in app.env.metadata[name])
    glossary = entries(app.env.get_doctree(GLOSSARY)) if GLOSSARY in pages else {}
    book = {
        "pages": [_page(app, name) for name in pages],
        "topics": [_topic(topic, glossary) for topic in words["topics"]],
        "notation": words["notation"],
        "ignored": words["ignored"],
    }
    text = f"const zfrBook = {json.dumps(book, separators=(',', ':'))};\n"
    Path(app.outdir, "_static", FILE).write_text(text, encoding="utf-8")


def load_text(app: Sphinx, page: str, *_: object) -> None:
    """Only the page of results needs the file."""
    if page == "search":
        app.add_js_file(FILE, loading_method="defer")
