"""Block diagrams as panels."""

from dataclasses import dataclass, replace
from typing import Any

from dsplab.explore._panel import Panel
from dsplab.structures import Realization, Step
from dsplab.structures._drawing import FONT_SIZE, paint
from dsplab.structures._layout import Layout
from dsplab.structures._realization import layout_of, signal_names
from dsplab.structures._sketch import PAGE, number_text, sketch

__all__ = ["diagram"]

_MARGINS, _TALLEST = 8, 1200


@dataclass(frozen=True)
class _Backdrop:
    layout: Layout
    scale: float

    def __call__(self, ax: Any) -> None:
        # A scene's matplotlib figure may give the panel less room than a page does.
        points = ax.get_position(original=True).width * ax.figure.bbox.width * 72 / ax.figure.dpi
        paint(sketch(self.layout), ax, self.scale * min(points / PAGE, 1))


def diagram(
    realization: Realization, step: Step | None = None, *, title: str = "", height: int = 0
) -> Panel:
    """The block diagram of a realization. One wider than about nine taps is shrunk to fit.

    Parameters
    ----------
    realization
        From `dsplab.structures.realize`, with up to 100 multipliers.
    step
        From ``realization.step``. Each delay and named signal then shows its value.
    title
        Text above the panel.
    height
        The least height in pixels: set it so that the page stays still when the structure
        changes.

    Returns
    -------
    Panel
        A wide panel without axes.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.explore import diagrams, show
    >>> from dsplab.structures import realize
    >>> smoother = realize(Filter.from_ba([0.1], [1, -0.9]), "canonical")
    >>> show(diagrams.diagram(smoother))
    [Figure. Run this cell to see it.]
    """
    if not isinstance(realization, Realization):
        raise ValueError(f"realization must come from realize(h, …), not {realization!r:.60}")
    plan = sketch(layout_of(realization))
    (left, right), (bottom, top) = plan.limits
    scale = min(1, PAGE / (right - left), (_TALLEST - _MARGINS) / (top - bottom))
    height = max(height, round((top - bottom) * scale) + _MARGINS)
    centre, half = (left + right) / 2, PAGE / scale / 2
    panel = Panel(
        xlim=(centre - half, centre + half),
        ylim=(top - (height - _MARGINS) / scale, top),
        title=title,
        equal=True,
        axes=False,
        wide=True,
        height=height,
    )
    panel._axes = replace(panel._axes, backdrop=_Backdrop(layout_of(realization), scale))
    if step is None:
        return panel
    if not isinstance(step, Step) or list(step.registers) != signal_names(realization):
        raise ValueError("step must come from the step method of this realization")
    groups: dict[tuple[str, str], list[Any]] = {}
    for at, signal, delay, align in plan.probes:
        role = "filter" if delay else {"x": "input", "y": "output"}.get(signal, "filter")
        value = number_text(step.registers[signal][delay])
        groups.setdefault((role, align), []).append((*at, value))
    for (role, align), entries in groups.items():
        x, y, texts = zip(*entries, strict=True)
        panel.text(x, y, texts, role=role, ha=align, bold=True, size=(FONT_SIZE + 1) * scale)
    return panel
