"""The course in order, as the table of contents and the stored notebooks give it."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml


@dataclass(frozen=True)
class Page:
    """A page with exercises. ``name`` is its path in the book, without the suffix."""

    name: str
    title: str
    exercises: list[str]


def parts_of(toc: dict[str, Any]) -> list[dict[str, Any]]:
    """The parts of ``_toc.yml``, each with a caption. Jupyter Book requires neither."""
    parts = toc.get("parts") or [{"chapters": toc.get("chapters", [])}]
    return [{"caption": f"Part {count}"} | part for count, part in enumerate(parts, 1)]


def pages_under(entry: dict[str, Any]) -> Iterator[str]:
    """The pages of a part or a chapter of ``_toc.yml``, in order."""
    if "file" in entry:
        yield entry["file"]
    for inner in (*entry.get("chapters", ()), *entry.get("sections", ())):
        yield from pages_under(inner)


def anchor(exercise: str) -> str:
    """Where the exercise of that title stands on its page."""
    return "-".join(["exercise", *re.findall(r"\w+", exercise.lower())])


def _page(root: Path, name: str) -> Page | None:
    path = root / f"{name}.ipynb"
    if not path.exists():
        return None
    cells = json.loads(path.read_bytes())["cells"]
    outputs = [output.get("metadata", {}) for cell in cells for output in cell.get("outputs", ())]
    exercises = list(dict.fromkeys(one["exercise"] for one in outputs if "exercise" in one))
    title = "".join(cells[0]["source"]).partition("\n")[0].removeprefix("# ")
    # The code decides, so that a lesson whose outputs were cleared stays in the course.
    has_exercises = any("Exercise(" in "".join(cell["source"]) for cell in cells)
    return Page(name, title, exercises) if has_exercises else None


def syllabus(root: Path) -> dict[str, list[Page]]:
    """The pages with exercises, by the caption of their part. The core course comes first.

    The core is the first part with a lesson. Any part before it, such as the papers, goes last.
    """
    parts = {}
    for part in parts_of(yaml.safe_load((root / "_toc.yml").read_bytes())):
        if pages := [page for name in pages_under(part) if (page := _page(root, name))]:
            parts[part["caption"]] = pages
    has_lessons = {
        caption: any(page.name.endswith("/lesson") for page in pages)
        for caption, pages in parts.items()
    }
    return dict(sorted(parts.items(), key=lambda part: not has_lessons[part[0]]))
