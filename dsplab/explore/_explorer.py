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

    Examples
    --------
    >>> from dsplab.explore import Scene, Slider, explore
    >>> @explore(bits=Slider(1, 16, value=8))
    ... def levels(bits):
    ...     return Scene(readouts={"levels": 2**bits})
    >>> levels.set(bits=3)
    >>> levels.values
    {'bits': 3}
    >>> levels(bits=4).readouts
    {'levels': '16'}
    >>> levels.figure().get_supxlabel()
    'levels: 8'
    """

    def __call__(self, **values: object) -> Scene:
        return self._scene(self._defaults | self._accept(values))

    @property
    def values(self) -> Values:
        """Where the controls stand now."""
        return dict(self._values)

    def set(self, **values: object) -> None:
        """Move controls and redraw. Without arguments it redraws, say after the data changed.

        Parameters
        ----------
        **values
            A value for each control to move, which must be one that it offers.
        """
        self._move(self._accept(values))

    def figure(self, **values: object) -> "Figure":
        """A matplotlib figure of the present state, or with some controls set otherwise.

        Parameters
        ----------
        **values
            Controls to set otherwise for this figure. The explorer does not move.

        Returns
        -------
        matplotlib.figure.Figure
            The panels as on the page, with the readouts and the note underneath.
        """
        return self._scene(self._values | self._accept(values)).figure()

    def __repr__(self) -> str:
        what = f"Explorer: {self.name}" if self._controls else self.name.capitalize()
        return f"[{what}. Run this cell to see it.]"

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        from dsplab.explore import _live, _publish, _still, _sweep

        return display.bundle(
            self,
            widget=lambda: _live.View(self),
            still=lambda view: _still.picture(self, view._scene),
            html=lambda folder: _publish.publish(self, folder),
            audit=lambda: _sweep.auditor(self),
        )


def explore(
    *,
    presets: Mapping[str, Mapping[str, Any]] | None = None,
    record_all_sounds: bool = False,
    **controls: Control,
) -> Callable[[Callable[..., Scene]], Explorer]:
    """Turn a function that returns a `Scene` into an `Explorer`.

    The function's docstring is the prompt that the reader sees.

    Parameters
    ----------
    presets
        Named settings, each of which gets a button. Controls that a preset leaves out return
        to their starting values.
    record_all_sounds
        Let the site record sound for every setting, up to 30 MB, and not only for the start,
        the presets and those near them. A `Recipe` needs no recording.
    **controls
        One control, such as a `Slider`, for each of the function's arguments.

    Returns
    -------
    Callable
        A decorator, which makes the `Explorer`.

    Examples
    --------
    >>> from dsplab.explore import Scene, Slider, explore
    >>> @explore(bits=Slider(1, 16, value=8))
    ... def levels(bits):
    ...     return Scene(readouts={"levels": 2**bits})
    >>> levels()
    <Scene of 0 panels; levels: 256>
    """
    return lambda function: Explorer(function, controls, presets, record_all_sounds)


def _without_controls(name: str, scene: Scene) -> Explorer:
    still = Explorer(lambda: scene, {})
    still.name = name
    return still


def show(*panels: Panel, note: str = "") -> Explorer:
    """Panels without controls, in the explorers' look.

    Parameters
    ----------
    *panels
        Drawn two to a row, unless they are wide.
    note
        The caption.

    Returns
    -------
    Explorer
        End a cell with it to show it.

    Examples
    --------
    >>> from dsplab.explore import Panel, show
    >>> taps = Panel("n", "h(n)", xlim=(-1, 3), ylim=(0, 1))
    >>> taps.stem([0, 1, 2], [0.25, 0.5, 0.25])
    >>> show(taps, note="A smoother.")
    [Figure. Run this cell to see it.]
    """
    return _without_controls("figure", Scene(panels, note=note))


def listen(sounds: Mapping[str, Sound]) -> Explorer:
    """A play button for each named sound. Levels are kept, so that they can be compared.

    Parameters
    ----------
    sounds
        Each a `Signal` of one or two channels, a `Muted`, or a function that returns either.
        If one would clip, all are turned down alike.

    Returns
    -------
    Explorer
        End a cell with it to show it.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab import Signal
    >>> from dsplab.explore import listen
    >>> tone = np.sin(2 * np.pi * 440 * np.arange(8000) / 8000)
    >>> listen({"loud": Signal(0.2 * tone, 8000), "20 dB down": Signal(0.02 * tone, 8000)})
    [Sound. Run this cell to see it.]
    """
    return _without_controls("sound", Scene(sounds=sounds))
