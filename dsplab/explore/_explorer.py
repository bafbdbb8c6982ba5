"""An explorer as its author and its reader use it."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from dsplab._notebook import display
from dsplab.explore._controls import Control
from dsplab.explore._model import Model, Values
from dsplab.explore._panel import Panel
from dsplab.explore._scene import Scene
from dsplab.explore._sound import Sound

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Explorer(Model):
    """An interactive figure. End a cell with its name to show it; `explore` makes one.

    Calling it gives the `Scene` for some control values, the others staying where they start.
    """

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

    def __repr__(self) -> str:
        what = f"Explorer: {self.name}" if self._controls else self.name.capitalize()
        return f"[{what}. Run this cell to see it.]"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        from dsplab.explore import _live, _record, _sweep

        return display.bundle(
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
