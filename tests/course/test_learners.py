"""Who is in a class, and what is refused before any work starts."""

import codecs
from types import SimpleNamespace

import pytest
from helpers import ROOT

from zfr._course import edition
from zfr._course.learners import named, numbered
from zfr._course.prepare import draw_apart
from zfr._site.project import CommandError
from zfr.cli import main


@pytest.fixture
def from_names(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "names.txt").write_bytes(text.encode(encoding))
        return named(tmp_path / "names.txt")

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_names_as_editors_save_them(from_names, encoding):
    learners = from_names("Zoë  One\r\n\r\n\t二号 \r\nThree, A.", encoding)
    assert [one.name for one in learners] == ["Zoë One", "二号", "Three, A."]
    assert [one.folder for one in learners] == [
        "learner-zoë-one",
        "learner-二号",
        "learner-three-a",
    ]


def test_a_latecomer_on_any_line_changes_nobody_else(from_names):
    before = from_names("B\nD")
    assert {*before} < {*from_names("A\nD\nC\nB")}
    assert from_names("O'Hare")[0].number == from_names("o’hare")[0].number
    assert numbered(9)[:8] == numbered(8)


def test_no_name_makes_an_unsafe_or_a_shared_folder(from_names):
    names = ["../../up", "a/b", "a\\b", "A:B", "CON", "trainer", "..", "***", "𠀀" * 100, "a b 2"]
    folders = [one.folder for one in from_names("\n".join(names))]
    assert len({*folders}) == len(names)
    for folder in folders:
        assert folder.startswith("learner")
        assert folder.replace("-", "").isalnum()
        assert len(folder.encode()) < 200


@pytest.mark.parametrize(
    ("content", "says"),
    [
        (b"", "holds 0 names"),
        (b"One\nTwo\n one ", "line 3 repeats 'one' from line 1"),
        ("Zoë\nZoe\u0308".encode(), "line 2 repeats"),
        ("Zoë".encode("cp1252"), "not UTF-8"),
        (codecs.BOM_UTF16_LE + b"a", "not UTF-8"),
        (b"PK\x03\x04", "line 1 holds a control character"),
        (b"x" * 101, "over 100 characters"),
        ("\n".join(map(str, range(101))).encode(), "holds 101 names"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_of_names_is_refused(tmp_path, capsys, content, says):
    (tmp_path / "names.txt").write_bytes(content)
    assert main(["course", "--names", f"{tmp_path}/names.txt", "--out", f"{tmp_path}/c"]) == 2
    assert says in capsys.readouterr().err
    assert not (tmp_path / "c").exists()


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("", "--learners --names is required"),
        ("--learners 0", "from 1 to 100"),
        ("--learners -3", "from 1 to 100"),
        ("--learners 2.5", "'2.5' is not a whole number"),
        ("--learners 2 --names x", "not allowed with"),
        ("--names missing.txt", "cannot read --names missing.txt"),
        ("--learners 2 --electives mtbf", "there is no 'mtbf'. Choose from overtest, ordering"),
        ("--learners 2 --out mine", "holds other files"),
        ("--learners 2 --out mine/notes.txt", "is a file"),
    ],
)
def test_a_bad_command_is_refused(tmp_path, monkeypatch, capsys, arguments, says):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/notes.txt").touch()
    assert main(["course", *arguments.split()]) == 2
    assert says in capsys.readouterr().err
    assert [path.name for path in sorted(tmp_path.rglob("*"))] == ["mine", "notes.txt"]


def test_electives_follow_the_core_in_the_books_order():
    core = edition.course(ROOT, [])
    assert [core[0].name, core[-1].name] == [
        "notebooks/success-run/lesson",
        "notebooks/practice/capstone",
    ]
    chosen = edition.course(ROOT, ["problems", "tolerance", "tolerance"])[len(core) :]
    assert [page.name for page in chosen] == [
        "notebooks/tolerance/lesson",
        "notebooks/practice/problems",
    ]
    assert len(edition.course(ROOT, ["all"])) == 20


def test_the_lessons_that_a_capstone_lacks_are_named():
    course = edition.course(ROOT, ["tolerance", "acceleration", "capstone-electronics"])
    *others, missing = (edition.missing_lessons(ROOT, page, course) for page in course)
    assert {"bayes", "system", "sequential"} <= {*missing}
    assert not any(others)


def page_that_shows(draw):
    def run(learners):
        shown = [draw(one.number) for one in learners]
        return {"capstone": SimpleNamespace(own=shown, shown_to=shown.__getitem__)}

    return run


def test_of_two_learners_with_one_capstone_the_later_draws_again():
    learners, _ = draw_apart(numbered(8), page_that_shows(lambda one: 4 if one == 7 else one))
    assert [one == old for one, old in zip(learners, numbered(8), strict=True)] == [
        *[True] * 6,
        False,
        True,
    ]
    with pytest.raises(CommandError, match="too few variants"):
        draw_apart(numbered(2), page_that_shows(lambda _: 0))
