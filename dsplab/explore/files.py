"""Widgets that move files between the reader's computer and the kernel. They need JupyterLab."""

import re
import tempfile
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from dsplab._notebook.display import Still, with_still
from dsplab._signal import Signal
from dsplab.explore import _assets
from dsplab.io import _limits, load
from dsplab.io._save import encode

__all__ = ["Buttons", "Upload"]


class _Widget(anywidget.AnyWidget):
    _esm = _assets.javascript("files.js")
    _css = _assets.stylesheet()

    _status = traitlets.Unicode().tag(sync=True)

    def __repr__(self) -> str:
        return f"[{type(self).__name__}. Run this cell to use it.]"

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        return with_still(data, Still()), metadata


class Upload(_Widget):
    """A file chooser, with boxes for the options of `dsplab.io.load`.

    Parameters
    ----------
    receive
        Called with the `Signal` each time that the reader chooses a file.

    Examples
    --------
    >>> from dsplab.explore.files import Upload
    >>> loaded = []
    >>> Upload(loaded.append)
    [Upload. Run this cell to use it.]
    """

    _most_bytes = traitlets.Int(_limits.FILE_BYTES).tag(sync=True)

    def __init__(self, receive: Callable[[Signal], object]) -> None:
        super().__init__()
        self._receive = receive
        self._data = bytearray()
        self.on_msg(self._on_piece)

    def _on_piece(self, _widget: Any, message: dict[str, Any], buffers: Any) -> None:
        del self._data[message["offset"] :]
        self._data += buffers[0] if buffers else b""
        if message["last"]:
            name = re.sub(r"[^\w.() -]", "_", message["name"])[-100:].strip(". ") or "file"
            try:
                self._status = self._load(name, message["options"])
            except Exception as error:  # a widget's traceback would only reach the log
                self._status = str(error)
            self._data = bytearray()
        self.send({"received": message["offset"]})

    def _load(self, name: str, typed: dict[str, str]) -> str:
        options: dict[str, Any] = {key: text.strip() for key, text in typed.items() if text.strip()}
        if re.fullmatch(r"[0-9]+\.?[0-9]*", options.get("fs", "")):
            options["fs"] = float(options["fs"])
        if re.fullmatch(r"[0-9]+", options.get("column", "")):
            options["column"] = int(options["column"])
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as said:
            warnings.simplefilter("always", UserWarning)
            (Path(folder) / name).write_bytes(self._data)
            x = load(Path(folder) / name, **options)
        self._receive(x)
        return " ".join([f"Loaded {name}: {x!r}.", *(f"Note: {each.message}." for each in said)])


class Buttons(_Widget):
    """A button for each named action. An action that returns ``(file name, content)`` downloads it.

    The content is text, bytes or a `Signal`, which is written as `dsplab.io.save` would write it;
    audio that would clip goes into a floating-point WAV. An action that returns text shows it.

    Parameters
    ----------
    actions
        For each button's text, a function without arguments.

    Examples
    --------
    >>> from dsplab.explore.files import Buttons
    >>> Buttons({"Save the taps": lambda: ("taps.txt", "0.5 0.5")})
    [Buttons. Run this cell to use it.]
    """

    _labels = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def __init__(self, actions: Mapping[str, Callable[[], Any]]) -> None:
        super().__init__(_labels=list(actions))
        self._actions = dict(actions)
        self.on_msg(self._on_press)

    def _on_press(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        self._status = "Working…"
        try:
            with warnings.catch_warnings(record=True) as said:
                warnings.simplefilter("always", UserWarning)
                result = self._actions[message["label"]]()
            is_file = isinstance(result, tuple)
            status = self._download(message["ticket"], *result) if is_file else result or ""
            notes = dict.fromkeys(f"Warning: {each.message}" for each in said)
            self._status = " ".join([status, *notes]).strip()
        except Exception as error:
            self._status = str(error)

    def _download(self, ticket: float, name: str, content: str | bytes | Signal) -> str:
        remark = ""
        if isinstance(content, Signal):
            suffix = Path(name).suffix
            loud = suffix == ".wav" and bool(abs(content.samples).max() > 1)
            remark = " It exceeds full scale, so it holds floats; a player may clip it." * loud
            content = encode(content, suffix, "float" if loud else 24)
        data = content.encode() if isinstance(content, str) else content
        self.send({"ticket": ticket, "name": name}, [data])
        return f"Sent {name}.{remark}"
