"""Tasks, moving axes, spoken read-outs, and the marks beyond lines and bars."""

import base64
import itertools
import json

import numpy as np
import pytest
from matplotlib.figure import Figure

import leslie_lib as ll
from leslie_lib.explorers import (
    Arrow,
    Bars,
    Contour,
    Explorer,
    Individuals,
    LifeCycle,
    Line,
    Matrix,
    Panel,
    Paths,
    Points,
    Rule,
    Slider,
    Task,
    census,
)
from leslie_lib.explorers.readouts import spoken
from leslie_lib.explorers.table import scene
from tests.explorers import documented
from tools.explorers import faults

DOGS = ll.Leslie([0, 3, 1], [0.4, 0.3])


def explore(view, **options):
    return Explorer(view, t=Slider("t", [1, 2, 3], **options))


def table_of(explorer):
    return json.loads(explorer._table)


def only_mark(mark):
    return scene(table_of(explore(lambda t: ([Panel(mark)], {}))), 0)[0][0]["marks"][0]


@pytest.mark.parametrize("name", ["view", "count", "powers", "fate", "cohort", "change"])
def test_the_manuals_examples_keep_its_rules_and_print(name):
    explorer = documented()[name]
    assert faults(table_of(explorer)) == []
    assert "[task open]" in repr(explorer)
    assert base64.b64decode(explorer._repr_mimebundle_()[0]["image/png"]).startswith(b"\x89PNG")


def test_the_stored_text_says_what_can_be_played_and_dragged():
    def view(t):
        dragged = Panel(Points(t, 0, drag="t"), Rule(y=t, drag="t"))
        return [dragged, Panel(), Panel(Arrow(t, 1, drag="t"))], {"t": t}

    lines = ["Explorer(t=1)", "t: 1", "[plays t]", "[drags t, t]", "[drags t]"]
    assert repr(explore(view, play=True)) == "\n  ".join(lines)


@pytest.mark.parametrize(
    ("goal", "status", "expected"),
    [
        (3, "open", []),
        (2, "met", ["its task is met at the opening"]),
        (4, "impossible", ["its task is never met"]),
    ],
)
def test_a_task_must_be_open_at_the_opening(goal, status, expected):
    explorer = explore(lambda t: ([Panel()], {}, Task("Go.", t == goal)), start=2)
    assert repr(explorer).endswith(f"[task {status}] Go.")
    assert faults(table_of(explorer)) == expected


@pytest.mark.parametrize("log", [False, True])
def test_data_may_leave_their_axes_only_if_the_author_says_so(log):
    def found(clip):
        def view(t):
            return [Panel(Line([0, 1], [1, t], clip=clip), ylim=(0.5, 2), ylog=log)], {}

        return faults(table_of(explore(view)))

    assert found(clip=False) == ["mark 1 (line) of panel 1 leaves the y axis in 1 of 3 states"]
    assert found(clip=True) == []


def test_axes_follow_only_the_named_slider_and_small_data_keep_their_digits():
    def view(size, t):
        return [Panel(Points(t, size * t / 3), ylim=(0, None), follow="size")], {}

    table = table_of(Explorer(view, size=Slider("s", [1e-6, 1e6]), t=Slider("t", [1, 2, 3])))
    for state, (size, t) in enumerate(itertools.product([1e-6, 1e6], [1, 2, 3])):
        (panel,), _ = scene(table, state)
        assert panel["ylim"] == [0, pytest.approx(1.04 * size)]
        assert panel["marks"][0]["y"] == pytest.approx([size * t / 3], rel=2e-3)
    assert list(table["panels"][0]["moving"]) == ["ylim"]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.030000001, "0.03"),
        ("3.2e-02", "0.032"),
        ("-3.42", "−3.42"),
        (np.float64(-0.5), "−0.5"),
        (0.99962, "0.9996"),
        (1.0509, "1.051"),
        (99.97, "100"),
        (12345.6, "12,346"),
        (1966, "1966"),
        (2.5e12, "2.5 × 10¹²"),
        (-0.0, "0"),
        (-np.inf, "−∞"),
        (np.nan, "undefined"),
        (True, "True"),
        ("1e5 or so", "1e5 or so"),
    ],
)
def test_a_readout_has_the_digits_that_a_person_would_say(value, text):
    assert spoken([value]) == [text]


def test_a_small_readout_beside_a_huge_one_is_not_taken_for_rounding_error():
    assert spoken([0.5, 1e30]) == ["0.5", "1 × 10³⁰"]


def test_a_contour_of_the_squared_radius_is_a_circle():
    x, y = np.linspace(-2, 2, 41), np.linspace(-1.5, 1.5, 21)
    values = x**2 + y[:, None] ** 2
    circle = only_mark(Contour(values, 1, x=x, y=y))
    assert np.hypot(circle["x"], circle["y"]) == pytest.approx(1, abs=0.01)
    assert np.ptp(circle["x"]) == pytest.approx(2, abs=0.01)
    assert only_mark(Contour(values, 99, x=x, y=y))["x"].size == 0


def test_a_curve_that_is_revealed_is_stored_once():
    walks = np.arange(600.0).reshape(3, 200)
    table = table_of(explore(lambda t: ([Panel(Paths(range(200), walks, upto=t))], {})))
    assert sorted(map(len, table["pool"])) == [1, 1, 1, 200, 600]


def test_the_census_holds_the_dogs_of_chapter_1():
    panels = scene(table_of(explore(lambda t: (census(DOGS, [20, 30, 10], t), {}))), 0)[0]
    dots, matrix, cycle = (panel["marks"][0] for panel in panels)
    assert dots["counts"].tolist() == matrix["times"].tolist() == [100, 8, 9]
    assert matrix["product"].tolist() == [33, 40, 2.4]
    assert cycle["births"].tolist() == [0, 3, 1, 0, 0, 0, 0, 0, 0]


@pytest.fixture
def printed(monkeypatch):
    """The axes of a panel's picture."""

    def axes(panel):
        figures = []
        monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
        explore(lambda t: ([panel], {}))._picture()
        return figures[0].axes[0]

    return axes


def test_in_print_what_is_still_to_be_played_is_pale(printed):
    pale, played = printed(Panel(Line([0, 1, 2], [5, 6, 7], upto=1))).lines
    assert pale.get_alpha() < 0.5 and played.get_alpha() is None
    assert [np.nanmax(line.get_xdata()) for line in (pale, played)] == [2, 1]


def test_in_print_bars_have_whole_ticks_and_a_short_log_axis_plain_ones(printed):
    ax = printed(Panel(Bars([1, 2, 3], [1, 2, 3]), ylog=True, ylim=(0.3, 7)))
    assert all(tick.is_integer() for tick in ax.get_xticks())
    assert {"0.5", "1", "2", "5"} <= {text.get_text() for text in ax.get_yticklabels()}


def test_a_bare_matrix_may_be_negative_and_names_no_births():
    mark = only_mark(Matrix([[1, -2], [3, 4]], lit=(1, 0)))
    assert (mark["survival"].tolist(), mark["lit"].tolist()) == ([1, -2, 3, 4], [2])
    assert "births" not in mark


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Task("Go.", 0.3), "True or False"),
        (lambda: explore(lambda t: ([Panel()], {}, Task(f"{t}", False))), "same at every"),
        (lambda: explore(lambda t: ([Panel()], {}, "Go.")), "may add a Task"),
        (lambda: explore(lambda t: ([Panel(Points(t, t, drag="s"))], {})), "names 's'"),
        (lambda: explore(lambda t: ([Panel(follow="s")], {})), "names 's'"),
        (lambda: Points([1, 2], [1, 2], drag="t"), "exactly one position"),
        (
            lambda: Explorer(
                lambda t: ([Panel(Points(t, t, drag="t"))], {}), t=Slider("t", range(2001))
            ),
            "at most 2,000",
        ),
        (
            lambda: Explorer(print, a=Slider("A", [1, 2], play=1), b=Slider("B", [1, 2], play=1)),
            "Only one",
        ),
        (lambda: Slider("A", [1, 2], play=-1), "seconds"),
        (lambda: Bars([1, 2], [1, 1], color=[0, 1, 2]), "3 colours"),
        (lambda: Paths([0, 1], [[1, 2, 3]]), "row of 2"),
        (lambda: Contour(np.eye(2), 1, x=[1, 2, 3]), "one x for each column"),
        (lambda: Panel(ylim=(0, None), ylog=True), "positive limits"),
        (lambda: Panel(xlim=3), "two different"),
        (lambda: Panel(Matrix(DOGS), Rule(x=1)), "to itself"),
        (lambda: Matrix([[1, 2]]), "square"),
        (lambda: Matrix(DOGS, lit=(0, 3)), "from 0 to 2"),
        (lambda: Matrix(DOGS, times=[1, 2]), "one number for each class"),
        (lambda: LifeCycle(np.ones((13, 13))), "not 13"),
        (lambda: Individuals([0, 2], ["young", "old"]), "0 to 1"),
        (lambda: census(np.ones((3, 3)), [1, 1, 1], 0), "which entries are births"),
    ],
)
def test_an_authors_mistake_is_named(make, message):
    with pytest.raises(ll.ModelError, match=message):
        make()
