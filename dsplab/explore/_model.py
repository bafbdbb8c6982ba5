"""What the renderers know of an explorer: its function, controls, presets and present values."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from dsplab.explore._controls import Control
from dsplab.explore._scene import Scene

Values = dict[str, Any]


class Model:
    """An `Explorer` without the means to show itself."""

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
