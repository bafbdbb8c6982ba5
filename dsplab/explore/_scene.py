"""A scene: what an explorer shows for one setting of its controls."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from dsplab._signal import Signal
from dsplab.explore._panel import Panel
from dsplab.explore._sound import Muted, Sound

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _readout(name: str, value: Any) -> str:
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        value = "∞" if value == math.inf else f"{value:.4g}"
    if re.search(r"\bnan\b", str(value)):
        raise ValueError(f"the readout {name!r} is NaN")
    # A value that rounds to zero has no sign, and a true minus sign reads better than a hyphen.
    text = re.sub(r"(?<![\w.])-(?=0(\.0*)?(?![\d.]))", "", str(value))
    return re.sub(r"(?<!\w)-(?=[\d∞])", "−", text)


class Scene:
    """What an explorer shows for one setting of its controls.

    Parameters
    ----------
    panels
        Drawn two to a row, unless they are wide.
    readouts
        Named numbers or texts. Floats are shown to four figures, and a NaN is an error.
    sounds
        Named sounds: each a `Signal`, a `Muted`, a `Recipe`, or a function without arguments
        that returns one of the first two. The last two are made only when play is pressed.
    note
        One line under the panels, such as a warning.

    Examples
    --------
    >>> from dsplab.explore import Panel, Scene
    >>> scene = Scene([Panel(xlim=(0, 1), ylim=(0, 1))], readouts={"gain": 2 / 3})
    >>> scene
    <Scene of 1 panel; gain: 0.6667>
    >>> len(scene.figure().axes)
    1
    """

    def __init__(
        self,
        panels: Iterable[Panel] = (),
        *,
        readouts: Mapping[str, Any] | None = None,
        sounds: Mapping[str, Sound] | None = None,
        note: str = "",
    ) -> None:
        self.panels = [panels] if isinstance(panels, Panel) else list(panels)
        if not all(isinstance(panel, Panel) for panel in self.panels):
            raise ValueError("panels must be a list of Panel objects")
        self.readouts = {str(k): _readout(k, v) for k, v in (readouts or {}).items()}
        self.sounds = dict(sounds or {})
        for name, sound in self.sounds.items():
            if not (isinstance(sound, Signal | Muted) or callable(sound)):
                raise ValueError(f"the sound {name!r} must be a Signal: use Signal(samples, fs)")
        self.note = str(note)

    def __repr__(self) -> str:
        panels = f"{len(self.panels)} panel{'s' * (len(self.panels) != 1)}"
        sounds = f"sounds: {', '.join(self.sounds)}" if self.sounds else ""
        return f"<Scene of {'; '.join(filter(None, [panels, self._caption(), sounds]))}>"

    def figure(self) -> "Figure":
        """The scene as an ordinary matplotlib figure.

        Returns
        -------
        matplotlib.figure.Figure
            The panels as on the page, with the readouts and the note underneath.
        """
        from dsplab.explore._figure import draw

        return draw(self._rows(), self._caption())

    def _caption(self) -> str:
        facts = [f"{name}: {value}" for name, value in self.readouts.items()] + [self.note]
        return ";  ".join(filter(None, facts))

    def _rows(self) -> list[list[Panel]]:
        """Two panels to a row, except that a wide one has the row to itself."""
        rows: list[list[Panel]] = []
        for panel in self.panels:
            if rows and len(rows[-1]) == 1 and not (panel._wide or rows[-1][0]._wide):
                rows[-1].append(panel)
            else:
                rows.append([panel])
        return rows
