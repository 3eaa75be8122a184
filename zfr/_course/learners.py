"""Who is in a class, and which numbers and which folder each learner gets."""

import codecs
import hashlib
import unicodedata
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from zfr import InputError

MOST_LEARNERS = 100
#: Learners' numbers lie below this, which leaves room to give a second one to any of them.
NUMBERS = 10**9
_LONGEST_NAME = 100
_LONGEST_FOLDER = 40
_LARGEST_FILE = 1_000_000


@dataclass(frozen=True)
class Learner:
    """``number`` is the notebooks' parameter ``learner``."""

    name: str
    number: int
    folder: str


def numbered(size: int) -> list[Learner]:
    """A class whose names are not known."""
    if not 1 <= size <= MOST_LEARNERS:
        raise InputError(f"--learners must be from 1 to {MOST_LEARNERS}, not {size}")
    return [Learner(f"Learner {one}", one, f"learner-{one}") for one in range(1, size + 1)]


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot read --names {path}: {error.strerror}") from None
    if len(raw) > _LARGEST_FILE:
        raise InputError(f"--names {path} is too large to be a list of names")
    is_utf_16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return raw.decode("utf-16" if is_utf_16 else "utf-8-sig")
    except UnicodeError:  # a guess at the encoding could misspell a name
        raise InputError(
            f"--names {path} is not UTF-8 text: save it as UTF-8, with one name on each line"
        ) from None


def _names(path: Path) -> list[str]:
    lines: dict[str, int] = {}
    names = []
    for line, written in enumerate(_text(path).splitlines(), 1):
        name = " ".join(unicodedata.normalize("NFC", written).replace("\ufeff", "").split())
        place = f"--names {path}, line {line}"
        if not name:
            continue
        if any(unicodedata.category(letter) == "Cc" for letter in name):
            raise InputError(f"{place} holds a control character: save the file as UTF-8 text")
        if len(name) > _LONGEST_NAME:
            raise InputError(f"{place} has over {_LONGEST_NAME} characters: put one name on a line")
        if (first := lines.setdefault(name.casefold(), line)) != line:
            raise InputError(f"{place} repeats {name!r} from line {first}: add an initial to one")
        names.append(name)
    if not 1 <= len(names) <= MOST_LEARNERS:
        raise InputError(
            f"--names {path} holds {len(names)} names: give 1 to {MOST_LEARNERS}, one on each line"
        )
    return names


def _folder(name: str, taken: set[str]) -> str:
    """Letters, accents and digits are safe on every system. The prefix avoids reserved names."""
    kept = (one if unicodedata.category(one)[0] in "LMN" else " " for one in name.casefold())
    words = "".join(kept)[:_LONGEST_FOLDER].split()
    endings = ([str(repeat)] if repeat > 1 else [] for repeat in count(1))
    folders = ("-".join(["learner", *words, *ending]) for ending in endings)
    return next(folder for folder in folders if folder not in taken)


def named(path: Path) -> list[Learner]:
    """A class from a file of names.

    The numbers follow the folder's name, so a new line, capital or apostrophe changes no paper.
    """
    learners: list[Learner] = []
    for name in _names(path):
        folder = _folder(name, {one.folder for one in learners})
        number = 1 + int.from_bytes(hashlib.sha256(folder.encode()).digest()) % NUMBERS
        learners.append(Learner(name, number, folder))
    return learners
