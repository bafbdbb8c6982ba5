"""The picture of an explorer that a saved notebook shows where there is no kernel."""

import base64
import io
import os
import textwrap
import warnings

from dsplab._notebook.display import AUDIT_VARIABLE, Still
from dsplab.explore._controls import numbers_text
from dsplab.explore._model import Model
from dsplab.explore._scene import Scene

_LINE_INCHES = 0.19


def _heading(explorer: Model) -> list[str]:
    """The prompt, and where the controls stand."""
    settings = []
    for name, value in explorer._values.items():
        control = explorer._controls[name]
        typed = control.kind == "numbers"
        text = numbers_text(value) if typed else control.texts[control._index(name, value)]
        settings.append(f"{explorer._label(name)}: {text}")
    parts = explorer._prompt, ";  ".join(settings)
    return [line for part in parts for line in textwrap.wrap(part, 105)]


def _png(scene: Scene, heading: list[str]) -> bytes:
    figure, file = scene.figure(), io.BytesIO()
    if heading:
        figure.suptitle("\n".join(heading), x=0.01, ha="left", fontsize=10, parse_math=False)
        figure.set_figheight(figure.get_figheight() + _LINE_INCHES * len(heading))
    figure.savefig(file, format="png", dpi=100, facecolor="white")
    return file.getvalue()


def picture(explorer: Model, scene: Scene | None) -> Still:
    """The still of `scene`, which is None if the explorer's function failed."""
    if scene is None:
        return Still(failed=True)
    # Stored notebooks keep no pictures, so the tests need not draw them.
    if not (scene.panels or scene.readouts) or os.environ.get(AUDIT_VARIABLE):
        return Still()
    try:
        with warnings.catch_warnings(action="ignore"):  # of glyphs that only matplotlib lacks
            png = _png(scene, _heading(explorer))
    except (ValueError, RuntimeError, OverflowError):  # a reader's own style may need LaTeX
        return Still()
    return Still({"image/png": base64.b64encode(png).decode()})
