"""The Explorer: an author's function, called at every setting of the sliders."""

import base64
import itertools
import json
import math
import random
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..theory.models.errors import ModelError
from .readouts import in_full
from .slider import Slider
from .state import State, as_state
from .table import Setting, layout, tabulate

if TYPE_CHECKING:
    from .widget import Host
else:
    try:
        from .widget import Host
    except ImportError:  # Python in a web page has no widgets
        from .plain import Host

MAX_STATES = 2000  # beyond this an explorer needs a running kernel


class Explorer(Host):
    """Sliders joined to pictures and read-outs.

    Parameters
    ----------
    view : function
        Takes one keyword argument for each slider. Returns a list of `Panel`, a dict of
        read-outs, and perhaps a `Task`. A read-out is text, or a number, which is shown to
        about three significant digits.
    **sliders : Slider
        Each name also becomes a trait: read it, set it or ``observe`` it from Python.

    Notes
    -----
    With up to 2,000 combinations of slider values, ``view`` is tabulated at once, and the
    explorer works on a static page. With more, each move asks the running kernel, the
    axes are fitted to a sample of the states, and marks cannot be dragged.
    """

    # A slider may have any name that is not an attribute, so every new attribute is private.

    def __init__(self, view: Callable[..., Any], /, **sliders: Slider) -> None:
        if not sliders or not all(isinstance(slider, Slider) for slider in sliders.values()):
            raise ModelError(
                "Give an explorer its sliders by name: Explorer(view, x=Slider(...)). "
                "A Task is returned by the function, after the read-outs."
            )
        for name in sliders:
            if name.startswith("_") or hasattr(type(self), name):
                raise ModelError(f"The widget itself uses the name {name!r}. Choose another.")
        if sum(bool(slider._play) for slider in sliders.values()) > 1:
            raise ModelError("Only one slider of an explorer can have play=.")
        self._view, self._sliders = view, sliders
        settings = self._settings()
        states = [self._state(setting) for setting in settings]
        self._still = layout(states)
        self._check_names()
        count = 1 if self._live else len(states)
        super().__init__(sliders, self._encode(states[:count], settings[:count]))

    @property
    def readouts(self) -> dict[str, str]:
        """The read-outs at the present setting, with numbers to five significant digits."""
        values = self._state(self._setting()).readouts
        return {name: in_full(value) for name, value in values.items()}

    def _settings(self) -> list[Setting]:
        """Every combination of stops, or a sample that begins with the opening one."""
        stops = [slider.values for slider in self._sliders.values()]
        count = math.prod(map(len, stops))
        self._live: bool = count > MAX_STATES
        if not self._live:
            grid = list(itertools.product(*stops))
        elif self._HAS_KERNEL:
            rng = random.Random(0)
            grid = [tuple(slider.start for slider in self._sliders.values())]
            grid += zip(*((values[0], values[-1]) for values in stops), strict=True)
            grid += [tuple(map(rng.choice, stops)) for _ in range(100)]
        else:
            raise ModelError(
                f"The sliders have {count:,} combinations. Without Jupyter an explorer can "
                f"have {MAX_STATES:,}. Give the sliders fewer values."
            )
        return [dict(zip(self._sliders, values, strict=True)) for values in grid]

    def _check_names(self) -> None:
        for panel in self._still:
            dragged = [name for mark in panel["marks"] for name in mark.get("drag", [])]
            for name in [*dragged, *panel["follow"]]:
                if name not in self._sliders:
                    raise ModelError(
                        f"drag= or follow= names {name!r}, but the sliders are "
                        f"{list(self._sliders)}."
                    )
            if dragged and self._live:
                raise ModelError(
                    f"Dragging chooses among stored states, so the sliders can have at most "
                    f"{MAX_STATES:,} combinations. Give them fewer values."
                )

    def _setting(self) -> Setting:
        return {name: getattr(self, name) for name in self._sliders}

    def _state(self, setting: Setting) -> State:
        try:
            return as_state(self._view(**setting))
        except Exception as error:
            error.add_note(f"The explorer's sliders were at {setting}.")
            raise

    def _index(self) -> int:
        """The place of the present setting among the table's states."""
        index = 0
        for name, slider in self._sliders.items():
            index = index * len(slider.values) + slider.values.index(getattr(self, name))
        return 0 if self._live else index

    def _encode(self, states: list[State], settings: list[Setting]) -> str:
        table = {
            "sliders": [slider._entry(name) for name, slider in self._sliders.items()],
            "live": self._live,
            **tabulate(states, settings, self._still),
        }
        return json.dumps(table, separators=(",", ":"), allow_nan=False)

    def _moved(self) -> None:
        if self._live:
            self._table = self._encode([self._state(self._setting())], [self._setting()])

    def __repr__(self) -> str:
        """The setting and the read-outs, then in brackets what the reader can do."""
        setting = ", ".join(f"{name}={value!r}" for name, value in self._setting().items())
        lines = [f"Explorer({setting})", *(f"{k}: {v}" for k, v in self.readouts.items())]
        lines += [f"[plays {name}]" for name, slider in self._sliders.items() if slider._play]
        for panel in self._still:
            if names := [name for mark in panel["marks"] for name in mark.get("drag", [])]:
                lines.append(f"[drags {', '.join(names)}]")
        if task := json.loads(self._table)["task"]:
            status = "open" if task["met"] or self._live else "impossible"
            status = "met" if self._index() in task["met"] else status
            lines.append(f"[task {status}] {task['text']}")
        return "\n  ".join(lines)

    def _picture(self) -> str:
        from .picture import png  # not at the top: Python in a web page draws no picture

        return base64.b64encode(
            png(json.loads(self._table), self._index(), self._setting())
        ).decode()
