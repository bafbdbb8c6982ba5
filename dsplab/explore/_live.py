"""An explorer in JupyterLab: ipywidgets controls above a figure that is updated in place."""

import html
import traceback
from collections.abc import Callable, Iterable
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from dsplab._notebook.display import close_widget
from dsplab.explore import _assets, _sound, _wire
from dsplab.explore._controls import Control, Stepper, numbers_text
from dsplab.explore._model import Model
from dsplab.explore._scene import Scene


class _Canvas(anywidget.AnyWidget):
    _esm = _assets.javascript("live.js")
    _css = _assets.stylesheet("live.css")

    name = traitlets.Unicode().tag(sync=True)
    frames = traitlets.List().tag(sync=True)  # type: ignore[var-annotated]
    state = traitlets.Dict().tag(sync=True)
    sliders = traitlets.Dict().tag(sync=True)
    # A trait, not a message: the browser then holds back all but the latest while we compute.
    dragged = traitlets.Dict().tag(sync=True, echo_update=False)


class _Slider(widgets.SelectionSlider):
    # An echo of each move would reach the browser just ahead of the figure, and delay it.
    index = traitlets.Int(0).tag(sync=True, echo_update=False)


def _explain(error: Exception, function: Callable[..., Any]) -> str:
    """The exception, with the line of the reader's own function that led to it."""
    source = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == source]
    where = f"\nin: {lines[-1]}" if lines and lines[-1] else ""
    return f"{type(error).__name__}: {error}{where}"


def _input(control: Control, label: str) -> widgets.Widget:
    common = {"description": label, "tooltip": label, "style": {"description_width": "9.5em"}}
    if control.kind == "switch":
        return widgets.Checkbox(**common)
    if control.kind == "numbers":
        return widgets.Combobox(options=control.texts, continuous_update=False, **common)
    kind = widgets.Dropdown if control.kind == "choice" else _Slider
    return kind(options=[(text, index) for index, text in enumerate(control.texts)], **common)


def _make_room_for_values(inputs: Iterable[Any]) -> None:
    """Pad the sliders alike, to fit the longest value; live.css puts it there."""
    sliders = [widget for widget in inputs if isinstance(widget, _Slider)]
    letters = max((len(text) for slider in sliders for text, _ in slider.options), default=0)
    for slider in sliders:
        slider.layout.padding = f"0 {max(letters + 2, 9)}ch 0 0"


def _button(text: str, action: Callable[[], None], tooltip: str = "") -> widgets.Button:
    button = widgets.Button(description=text, tooltip=tooltip, layout={"width": "auto"})
    button.on_click(lambda _: action())
    return button


class View:
    """One appearance of an explorer in a notebook."""

    def __init__(self, explorer: Model) -> None:
        self._explorer = explorer
        self._scene: Scene | None = None
        self._clips: _sound.Clips | None = None
        self._following = False
        self._serial = 0
        self._links: list[Any] = []
        controls = explorer._controls
        self.inputs = {name: _input(c, explorer._label(name)) for name, c in controls.items()}
        _make_room_for_values(self.inputs.values())
        self.canvas = _Canvas(
            name=explorer.name,
            sliders={
                name: {"label": explorer._label(name), "values": control.values}
                for name, control in controls.items()
                if control.kind == "slider"
            },
        )
        self.redraw()
        for name, widget in self.inputs.items():
            widget.observe(lambda change, name=name: self._on_input(name, change.new), "value")
        self.canvas.observe(self._on_drag, "dragged")
        self.canvas.on_msg(self._on_play)
        self.root = widgets.VBox([*self._header(), self.canvas]).add_class(explorer._css_class())
        explorer._views.append(self)

    def _header(self) -> list[Any]:
        explorer = self._explorer
        if not self.inputs:
            return []
        presets = [*explorer._presets.items(), ("Reset", explorer._defaults)]
        buttons = [_button(name, lambda v=v: explorer._move(v)) for name, v in presets]  # type: ignore[misc]
        return [
            widgets.HTML(html.escape(explorer._prompt)).add_class("dsp-prompt"),
            widgets.Box([self._row(name) for name in self.inputs]).add_class("dsp-controls"),
            widgets.Box(buttons).add_class("dsp-presets"),
        ]

    def _row(self, name: str) -> widgets.Widget:
        control, slider = self._explorer._controls[name], self.inputs[name]
        if not isinstance(control, Stepper):
            return slider
        last = len(control.values) - 1
        play = widgets.Play(slider.index, max=last, interval=round(control.interval * 1000))
        play.show_repeat = False
        self._links.append(widgets.link((slider, "index"), (play, "value")))

        def step(by: int) -> None:
            slider.index = min(max(slider.index + by, 0), last)

        back = _button("−1", lambda: step(-1), "Step back")
        forward = _button("+1", lambda: step(1), "Step forward")
        return widgets.HBox([slider, back, forward, play]).add_class("dsp-stepper")

    def _on_input(self, name: str, raw: Any) -> None:
        if self._following:
            return
        control = self._explorer._controls[name]
        try:
            typed = control.kind == "numbers"
            value = control._accept(name, raw) if typed else control.values[int(raw)]
        except ValueError as error:
            self._publish({"error": str(error)})
        else:
            self._explorer._move({name: value})

    def _on_drag(self, change: Any) -> None:
        controls, indices = self._explorer._controls, change.new["indices"]
        self._explorer._move({name: controls[name].values[i] for name, i in indices.items()})

    def _follow(self) -> dict[str, int]:
        """Bring the inputs to the explorer's values, without each of them asking for a redraw."""
        indices = {}
        self._following = True
        try:
            for name, value in self._explorer._values.items():
                control, widget = self._explorer._controls[name], self.inputs[name]
                if control.kind == "numbers":
                    widget.value = numbers_text(value)
                    continue
                indices[name] = next(i for i, v in enumerate(control.values) if v is value)
                widget.value = value if control.kind == "switch" else indices[name]
        finally:
            self._following = False
        return indices

    def _settings(self, indices: dict[str, int]) -> list[tuple[str, str]]:
        """Each control's label and value, for a saved figure."""
        explorer = self._explorer
        return [
            (explorer._label(name), c.texts[indices[name]] if name in indices else widget.value)
            for (name, c), widget in zip(
                explorer._controls.items(), self.inputs.values(), strict=True
            )
        ]

    def redraw(self) -> None:
        """Compute and send the scene. An exception shows in place, and the next move recovers."""
        indices = self._follow()
        self._scene = self._clips = None
        try:
            scene, pool = self._explorer._scene(self._explorer._values), _wire.Pool()
            state = _wire.encode(scene, pool) | {"pool": pool.tobytes(), "indices": indices}
            frames = _wire.frames(scene)
        except Exception as error:
            self._publish({"error": _explain(error, self._explorer._function)})
            return
        self._scene = scene
        with self.canvas.hold_sync():
            self.canvas.frames = frames
            self._publish(state | {"settings": self._settings(indices)})

    def _publish(self, state: dict[str, Any]) -> None:
        # An equal state would not be sent, and a playing sound would then miss the move.
        self._serial += 1
        self.canvas.state = state | {"serial": self._serial}

    def _on_play(self, _widget: Any, request: dict[str, Any], _buffers: Any) -> None:
        name, data = request["sound"], []
        try:
            if self._scene is None or name not in self._scene.sounds:
                caption = "There is no such sound at this setting."
            else:
                self._clips = self._clips or _sound.render(self._scene.sounds)
                caption = self._clips.caption(name)
                if not isinstance(self._clips.signals[name], _sound.Muted):
                    data = [self._clips.flac(name)]
        except Exception as error:
            caption = _explain(error, self._explorer._function)
        self.canvas.send({"ticket": request["ticket"], "caption": caption}, data)

    def close(self) -> None:
        """Release every widget."""
        self._explorer._views.remove(self)
        for link in self._links:
            link.unlink()
        close_widget(self.root)
