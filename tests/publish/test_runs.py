"""A kept run is used when nothing that it depends on has changed, and only then."""

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from leslie_lib.publish import kept, runs
from leslie_lib.publish.pages import make_pages
from leslie_lib.publish.sources import PublishError

UNIQUE = "import uuid; print(uuid.uuid4())"


def write(path, code, prose="# Title", **metadata):
    cells = [new_markdown_cell(prose), new_code_cell(code, metadata=metadata)]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    nbformat.write(new_notebook(cells=cells, metadata=kernel), path)
    return path


@pytest.fixture(autouse=True)
def library(tmp_path, monkeypatch):
    monkeypatch.setenv("LESLIE_RUNS", str(tmp_path / "runs"))
    monkeypatch.setattr(kept, "_LIBRARY", tmp_path / "library")
    monkeypatch.setattr(kept, "at_start", kept.at_start.__wrapped__)
    (tmp_path / "library").mkdir()
    return tmp_path / "library"


@pytest.fixture
def started(monkeypatch):
    """The notebooks that were run. No kernel is started."""
    names = []
    monkeypatch.setattr(runs, "_execute", lambda notebook, name: names.append(name))
    return names


def test_new_prose_and_captions_are_joined_to_the_kept_outputs(tmp_path):
    first = runs.executed(write(tmp_path / "a.ipynb", UNIQUE))
    second = runs.executed(write(tmp_path / "a.ipynb", UNIQUE, "New.", mystnb={"caption": "New."}))
    assert second.cells[1].outputs == first.cells[1].outputs != []
    assert second.cells[0].source == second.cells[1].metadata.mystnb.caption == "New."


def test_only_the_notebook_whose_code_changed_is_run_again(tmp_path, started):
    paths = [write(tmp_path / name, "1") for name in ("a.ipynb", "b.ipynb")]
    runs.all_executed(paths)
    write(paths[1], "2")
    runs.all_executed(paths)
    write(paths[1], "2", tags=["raises-exception"])
    runs.all_executed(paths)
    assert sorted(started) == ["a.ipynb", "b.ipynb", "b.ipynb", "b.ipynb"]


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("library/x.py", 2),
        ("library/rates.csv", 2),
        ("packages/numpy-9.0.dist-info", 2),
        ("library/x.js", 1),
        ("library/x.css", 1),
    ],
)
def test_a_change_to_the_library_or_the_packages(tmp_path, monkeypatch, started, name, times):
    (tmp_path / "packages").mkdir()
    monkeypatch.syspath_prepend(tmp_path / "packages")
    (tmp_path / "library" / "x.py").write_text("old")
    runs.executed(write(tmp_path / "a.ipynb", "1"))
    (tmp_path / name).write_text("new")
    runs.executed(tmp_path / "a.ipynb")
    assert len(started) == times


def test_a_run_during_which_the_library_changed_is_not_kept(tmp_path, monkeypatch, library):
    monkeypatch.setattr(runs, "_execute", lambda *_: (library / "x.py").touch())
    runs.executed(write(tmp_path / "a.ipynb", "1"))
    assert not (tmp_path / "runs").exists()


@pytest.mark.parametrize("damage", ["", "{", "[]", '{"key": 1}'])
def test_a_damaged_run_is_made_again(tmp_path, started, damage):
    runs.executed(write(tmp_path / "a.ipynb", "1"))
    (file,) = tmp_path.glob("runs/*/*")
    file.write_text(damage)
    runs.executed(tmp_path / "a.ipynb")
    assert len(started) == 2


def test_work_on_a_page_is_reused_until_its_text_or_the_library_changes(library):
    made = []

    def words(text):
        made.append(text)
        return text.split()

    for text in "a b", "a b", "", "", "a b":
        assert kept.reused("chapters/page", words, text) == text.split()
    (library / "x.py").touch()
    kept.reused("chapters/page", words, "a b")
    assert made == ["a b", "", "a b", "a b"]


def test_a_folder_that_cannot_be_written_stops_nothing(tmp_path, started):
    (tmp_path / "runs").write_text("a file")
    for _ in range(2):
        runs.executed(write(tmp_path / "a.ipynb", "1"))
    assert len(started) == 2


def test_a_notebook_cannot_depend_on_a_file_beside_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(PublishError, match=r"(?s)a\.ipynb did not run.*FileNotFoundError"):
        make_pages(tmp_path, only=write(tmp_path / "a.ipynb", "open('a.ipynb')"))
    assert not (tmp_path / "runs").exists()


def test_warnings_fail_the_build_and_a_run_that_warned_is_not_kept(tmp_path):
    (tmp_path / "_config.yml").write_text(
        "only_build_toc_files: true\nexecute: {stderr_output: error}\n"
        "sphinx: {extra_extensions: [leslie_lib.publish.sphinx.waiting]}"
    )
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: index")
    code = "import sys; print('Careful.', file=sys.stderr)"
    write(tmp_path / "index.ipynb", code, "# Title\n\n{ref}`nowhere`")
    with pytest.raises(PublishError, match=r"(?s)stderr was found.*undefined label: 'nowhere'"):
        make_pages(tmp_path)
    assert not (tmp_path / "runs").exists()
