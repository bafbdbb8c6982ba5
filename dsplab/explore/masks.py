"""The tolerance mask of a specification, drawn on a panel of gain in dB."""

from dsplab import _checks as check
from dsplab._spec import Spec, spec_argument
from dsplab.explore._mask import outlines
from dsplab.explore._panel import Panel

__all__ = ["draw_mask"]


def draw_mask(panel: Panel, spec: Spec, *, scale: float = 1, top_db: float = 0) -> None:
    """Shade the regions that the gain must stay out of, and outline them.

    Parameters
    ----------
    panel
        A panel of gain in dB against frequency. The mask is added to it.
    spec
        The specification.
    scale
        The factor on frequencies: 0.001 suits a panel in kHz and a `spec` in Hz.
    top_db
        The level from which the passband's corridor, ``spec.ripple_db`` deep, hangs. It is held
        between 0 and that depth. For a filter that rises above unit gain, pass
        ``spec.check(h).top_db``. A centred `spec` ignores it: its corridor is always 1 ± δ.

    Examples
    --------
    >>> from dsplab import Spec
    >>> from dsplab.explore import Panel
    >>> from dsplab.explore.masks import draw_mask
    >>> panel = Panel("frequency (kHz)", "gain (dB)", xlim=(0, 4), ylim=(-60, 5))
    >>> draw_mask(panel, Spec.lowpass(1000, 1500, 1, 40, fs=8000), scale=0.001)
    """
    if not isinstance(panel, Panel):
        raise ValueError(f"panel must be a Panel of dsplab.explore, not {panel!r:.60}")
    spec, scale = spec_argument(spec), check.positive("scale", scale)
    floor, roof = sorted(panel._axes.ylim)
    for edges, y, beyond in outlines(spec, check.number("top_db", top_db), floor, roof):
        x = [f * scale for f in edges]
        panel.fill([x[0], *x, x[-1]], [beyond, *y, beyond], role="spec", alpha=0.14)
        panel.plot(x, y, role="spec", width=1.2)
