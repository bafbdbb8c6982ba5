"""An explorer: a function, its controls and its presets."""

import inspect
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from dsplab import _display
from dsplab.explore._controls import Control
from dsplab.explore._panel import Panel
from dsplab.explore._scene import Scene
from dsplab.explore._sound import Sound

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Values = dict[str, Any]


class Explorer:
    """An interactive figure. End a cell with its name to show it; `explore` makes one.

    Calling it gives the `Scene` for some control values, the others staying where they start.
    """

    def __init__(
        self,
        function: Callable[..., Scene],
        controls: Mapping[str, Control],
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        record_all_sounds: bool = False,
    ) -> None:
        self.name = getattr(function, "__name__", "explorer")
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise ValueError(f"{name} must be a control such as Slider(0, 10), not {control!r}")
        try:
            inspect.signature(function).bind(**controls)
        except TypeError as error:
            raise ValueError(f"{self.name} does not match its controls: {error}") from None
        self._function = function
        self._controls = dict(controls)
        self._prompt = " ".join((function.__doc__ or "").split())
        self._defaults = {name: control.value for name, control in controls.items()}
        self._presets = {
            name: self._defaults | self._accept(values) for name, values in (presets or {}).items()
        }
        self._record_all_sounds = record_all_sounds
        self._values = dict(self._defaults)
        self._views: list[Any] = []

    def __call__(self, **values: Any) -> Scene:
        return self._scene(self._defaults | self._accept(values))

    @property
    def values(self) -> Values:
        """Where the controls stand now."""
        return dict(self._values)

    def set(self, **values: Any) -> None:
        """Move controls and redraw. Without arguments it redraws, say after the data changed."""
        self._move(self._accept(values))

    def figure(self, **values: Any) -> "Figure":
        """A matplotlib figure of the present state, or with some controls set otherwise."""
        return self._scene(self._values | self._accept(values)).figure()

    def _move(self, values: Values) -> None:
        self._values |= values
        for view in self._views:
            view.redraw()

    def _accept(self, values: Mapping[str, Any]) -> Values:
        for name in values.keys() - self._controls.keys():
            known = ", ".join(self._controls)
            raise ValueError(f"{self.name} has no control {name!r}; it has {known}")
        return {name: self._controls[name]._accept(name, value) for name, value in values.items()}

    def _label(self, name: str) -> str:
        return self._controls[name].label or name.replace("_", " ")

    def _scene(self, values: Values) -> Scene:
        scene = self._function(**values)
        if not isinstance(scene, Scene):
            raise ValueError(f"{self.name} must return a Scene, not {type(scene).__name__}")
        for panel in scene.panels:
            for mark in panel._marks:
                for name, _ in mark.style.get("sets", {}).values():
                    if name not in self._controls or self._controls[name].kind != "slider":
                        raise ValueError(f"a handle sets {name!r}, which is not one of the sliders")
        return scene

    def _css_class(self) -> str:
        return "dsplab-explorer" if self._controls else "dsplab-still"

    def __repr__(self) -> str:
        what = f"Explorer: {self.name}" if self._controls else self.name.capitalize()
        return f"[{what}. Run this cell to see it.]"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        from dsplab.explore import _live, _record, _sweep

        return _display.bundle(
            self,
            widget=lambda: _live.View(self),
            html=lambda folder: _record.publish(self, folder),
            audit=lambda: _sweep.auditor(self),
        )


def explore(
    *,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    record_all_sounds: bool = False,
    **controls: Control,
) -> Callable[[Callable[..., Scene]], Explorer]:
    """Turn a function that returns a `Scene` into an `Explorer`, with one control per argument.

    The function's docstring is the prompt that the reader sees. `presets` names settings worth a
    button; controls that a preset leaves out return to their starting values. The site records
    sound for the start and the presets, or with `record_all_sounds` for every setting.
    """
    return lambda function: Explorer(function, controls, presets, record_all_sounds)


def _still(name: str, scene: Scene) -> Explorer:
    still = Explorer(lambda: scene, {})
    still.name = name
    return still


def show(*panels: Panel, note: str = "") -> Explorer:
    """Panels without controls, in the explorers' look, with `note` as the caption."""
    return _still("figure", Scene(panels, note=note))


def listen(sounds: Mapping[str, Sound]) -> Explorer:
    """A play button for each named sound. Levels are kept, so that they can be compared."""
    return _still("sound", Scene(sounds=sounds))
