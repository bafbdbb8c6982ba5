"""What stands in for an explorer or an exercise where there is no kernel."""

import base64
import io

import matplotlib as mpl
import numpy as np
import pytest
from markdown_it import MarkdownIt
from PIL import Image

from dsplab._notebook.display import AUDIT_VARIABLE, WIDGET_VIEW
from dsplab.course import ChoiceExercise
from dsplab.explore import Panel, Scene, Slider, explore


@pytest.fixture
def bar(monkeypatch):
    monkeypatch.delenv(AUDIT_VARIABLE, raising=False)

    @explore(height=Slider(0, 4, value=1))
    def bar(height):
        """It costs $5, or $\\nonsense$ 漢."""
        panel = Panel("x", "y", xlim=(0, 1), ylim=(0, 4))
        panel.fill([0, 1, 1, 0], [0, 0, height, height], role="output", alpha=1)
        return Scene([panel], readouts={"inverse": 1 / height})

    return bar


def orange_pixels(explorer):
    png = base64.b64decode(explorer._repr_mimebundle_()["image/png"])
    return (np.asarray(Image.open(io.BytesIO(png)))[..., :3] == (0xC4, 0x4E, 0)).all(-1).sum()


def test_the_picture_is_of_the_present_state(bar):
    low = orange_pixels(bar)
    bar.set(height=3)
    assert orange_pixels(bar) / low == pytest.approx(3, rel=0.05)


def test_a_failed_explorer_says_so(bar):
    bar.set(height=0)
    assert bar._repr_mimebundle_()[WIDGET_VIEW]["dsplab"]["failed"]


def test_a_picture_that_cannot_be_drawn_does_not_cost_the_explorer(bar):
    with mpl.rc_context({"text.usetex": True}):
        assert not bar._repr_mimebundle_()[WIDGET_VIEW]["dsplab"]["failed"]


def test_an_exercise_gives_its_question_and_options_but_not_its_answer():
    exercise = ChoiceExercise(
        "<b>*Title*",
        "Is $a<b$, or `a<b`, or <i>neither</i>?",
        answer="x[n]*h[n]*g[n]",
        mistakes={"<script>": "secret remark"},
        hint="secret hint",
        solution="secret solution",
    )
    shown = MarkdownIt().render(exercise._repr_mimebundle_()["text/markdown"])
    for part in ("&lt;b&gt;*Title*", "$a&lt;b$", "<code>a&lt;b", "&lt;i&gt;", "x[n]*h[n]*g[n]"):
        assert part in shown
    assert "secret" not in shown and "<script" not in shown
