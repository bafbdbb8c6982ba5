"""An exercise in JupyterLab."""

from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from dsplab._notebook.display import close_widget
from dsplab.course import _assets
from dsplab.explore import _palette


class _AnswerBox(anywidget.AnyWidget):
    _esm = _assets.javascript("live.js")
    _css = _palette.css() + _assets.stylesheet()

    rules = traitlets.Dict().tag(sync=True)


class View:
    """The question and the folds as typeset HTML, around the same answer box as on the site."""

    def __init__(self, head: str, rules: dict[str, Any] | None, folds: str) -> None:
        parts = [widgets.HTMLMath(head), _AnswerBox(rules=rules or {}), widgets.HTMLMath(folds)]
        self.root = widgets.VBox(parts).add_class("dsplab-exercise")

    def close(self) -> None:
        """Release every widget."""
        close_widget(self.root)
