"""Exports come back with the finished marks in them, and every other byte as it was."""

import zipfile

import pytest

from .course import ASSIGNMENTS, SOURCE, blank, contents, save, table

MOODLE = (
    '\ufeffIdentifier,"Full name",Status,Grade,"Maximum Grade","Last modified (grade)",Feedback\n'
    '"Participant 71","S One",Submitted,{},100.00,-,"two\nlines, ""quoted"""\n'
    '"Participant 72",=Absent,"No submission",,100.00,-,\n'
)
COURSE = (
    '"First name",Surname,"ID number","Email address","Assignment: Week 1 (Real)"\r\n'
    "S,One,007,s1@example.org,{}\r\nS,Absent,008,s2@example.org,-"
)
CANVAS = (
    "Student;ID;SIS Login ID;Section;Quiz (11);multiples (12);Current Score\n"
    ";;;;;Manual Posting;\n    Points Possible;;;;5,00;7,00;(read only)\n"
    "One, S;1234;s1;A;1,00;{};20,00\nAbsent, S;1235;007;A;;;\n"
)
BLACKBOARD = (
    '\ufeff"Last Name"\t"First Name"\t"Username"\t"Total [Total Pts: up to 19 Score] |1"\t'
    '"Quiz [Total Pts: 5 Score] |2"\t"Week_1 [Total Pts: 14 Score] |3"\r\n'
    '"Oñe"\t"S"\t"s_one"\t""\t"1.00"\t"{}"\r\n"Absent"\t"S"\t"one"\t""\t""\t""\r\n'
)
IN_MOODLE = "S One_71_assignsubmission_file_/a.ipynb"
IN_BLACKBOARD = "Week_1_s_one_attempt_2026-01-02-03-04-05_a.ipynb"


def mark_all(term, proof="2.5"):
    assert term.grade() == 0
    term.enter({(row["student"], "proof"): (proof, "") for row in table(term.manual)})


def filled(term, export, *options, encoding="utf-8"):
    path = term.inbox.parent / "export.csv"
    path.write_bytes(export.encode(encoding))
    assert term.grade("--gradebook", path, *options) == 0
    assert path.read_bytes() == export.encode(encoding)
    notes = (term.out / "upload" / "export.csv.notes.txt").read_text("utf-8")
    return (term.out / "upload" / "export.csv").read_bytes().decode(encoding), notes


@pytest.mark.parametrize(
    ("export", "encoding", "file", "empty", "mark"),
    [
        (MOODLE, "utf-8", IN_MOODLE, "", "50"),
        (COURSE, "utf-8", IN_MOODLE, "-", "3.5"),
        (COURSE, "cp1252", "007.ipynb", "-", "3.5"),
        (CANVAS, "utf-8", "ones_LATE_1234_567890_a.ipynb", "", "3,5"),
        (CANVAS, "utf-8", "S One.ipynb", "", "3,5"),
        (BLACKBOARD, "utf-16-le", IN_BLACKBOARD, "Needs Grading", "7"),
    ],
    ids=["worksheet", "course", "by id", "Canvas", "by name", "Blackboard"],
)
def test_an_export_is_filled_in_and_otherwise_unchanged(term, export, encoding, file, empty, mark):
    term.hand_in(file)
    term.hand_in("stranger.ipynb")
    result, notes = filled(term, export.format(empty), encoding=encoding)
    assert result == export.format(empty) and "Still to be marked:" in notes
    mark_all(term)
    result, notes = filled(term, export.format(empty), encoding=encoding)
    assert result == export.format(mark)
    assert "Matched nobody:\n    stranger.ipynb" in notes
    assert "Absent" in notes.partition("Handed in nothing")[2].splitlines()[1]
    assert "Points Possible" not in notes


@pytest.mark.parametrize("held", ["6,00", "EX"])
def test_an_entry_that_is_there_already_is_kept_and_listed(term, held):
    term.hand_in("s1.ipynb")
    mark_all(term)
    result, notes = filled(term, CANVAS.format(held))
    assert result == CANVAS.format(held) and f"{held!r}, with 3.5 here" in notes


def test_nothing_is_guessed_for_namesakes_or_for_versions_that_differ(term):
    export = COURSE.format("-") + "\r\nS,One,009,s3@example.org,-"
    term.hand_in(IN_MOODLE)
    term.hand_in("s2/a.ipynb")
    save(blank(term.small), term.inbox / "s2" / "b.ipynb")
    assert term.grade() == 0
    rows = table(term.manual)
    term.manual.write_text("key,mark\n" + "".join(f"{r['key']},{r['mark'] or 1}\n" for r in rows))
    result, notes = filled(term, export)
    assert result == export
    assert f"Matched several students:\n    {IN_MOODLE}" in notes
    assert "with 2 or 3 here" in notes


def test_each_assignment_finds_its_column_or_is_told(term, capsys):
    term.source = SOURCE
    for assignment in [*ASSIGNMENTS.values()][:2]:
        save(blank(assignment), term.inbox / "s1" / f"{assignment.name}.ipynb")
    export = "Student,ID,SIS Login ID,Section,Assignment 12 (5),Assignment 2 (6)\nOne,1,s1,A,{},{}"
    result, notes = filled(term, export.format("", ""))
    assert result == export.format("", 1) and "No column was filled for: 01-eigen" in notes
    choices = "--column", "01-eigen-basics=assignment 12"
    assert filled(term, export.format("", ""), *choices)[0] == export.format(1, 1)


@pytest.mark.parametrize(
    ("export", "options", "message"),
    [
        (CANVAS.replace("multiples", "Essay"), [], "'Quiz', 'Essay'"),
        (CANVAS, ["--column", "Typo"], "0 columns called 'Typo'"),
        ("PK\x03\x04\0\n\0", [], "Export it as CSV"),
        ("", [], "Export it as CSV"),
    ],
)
def test_an_unclear_export_stops_before_anything_is_run(term, capsys, export, options, message):
    term.hand_in("s1.ipynb")
    (path := term.inbox.parent / "export.csv").write_text(export)
    assert term.grade("--gradebook", path, *options) == 1
    assert message in capsys.readouterr().err
    assert (term.runs, contents(term.out)) == ([], {})


def test_feedback_is_packed_as_moodle_reads_it(term):
    term.hand_in("S_One_71_assignsubmission_file/a.ipynb")
    ((feedback,),) = term.marks("feedback")
    with zipfile.ZipFile(term.out / "upload" / "multiples-feedback.zip") as archive:
        (name,) = archive.namelist()
        assert archive.read(name) == (term.out / feedback).read_bytes()
    assert name.split("/")[0].split("_")[1:4] == ["71", "assignsubmission", "file"]


def test_the_number_of_a_moodle_group_is_not_taken_for_a_participants(term, capsys):
    export = 'Identifier,"Full name",Group,Grade\n' + "".join(
        f'"Participant {n}","S {n}","Team {team}",\n' for n, team in zip("789", "ABB", strict=True)
    )
    term.hand_in("Team B_7_assignsubmission_file/a.ipynb")
    mark_all(term)
    result, notes = filled(term, export)
    assert result == export and "Matched several students:\n    Team B_7" in notes
    # The first run, with no worksheet, could not know. Its zip must not outlive the second.
    said, packed = capsys.readouterr().out, term.out / "upload" / "multiples-feedback.zip"
    assert "unless the work was handed in by groups" in said and "Groups left out" in said
    with zipfile.ZipFile(packed) as archive:
        assert archive.namelist() == []
    packed.unlink()
    filled(term, export)
    assert not packed.exists()
