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
    """Panels, with named `readouts`, named `sounds` and a one-line `note` such as a warning.

    A sound is a `Signal`, a `Muted`, or a function without arguments that returns either. A
    function is called only when the reader presses play.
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

    def figure(self) -> "Figure":
        """The scene as an ordinary matplotlib figure."""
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
