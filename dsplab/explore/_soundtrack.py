"""An explorer's sounds as the site stores them. static/soundtrack.js is the other end."""

import hashlib
from pathlib import Path
from typing import Any

from dsplab.explore import _sound, _wire
from dsplab.explore._model import Model
from dsplab.explore._scene import Scene

MAX_SOUND_BYTES = 3_000_000


class Soundtrack:
    """Is shown each state that the site offers, and then writes the files that they need.

    A setting gives each control's index among all its values, in the order of the controls.
    """

    def __init__(self, explorer: Model, folder: Path) -> None:
        self._explorer, self._folder = explorer, folder
        self._clips: list[Any] = []
        self._sizes: dict[str, int] = {}

    def add(self, scene: Scene, setting: tuple[int, ...], named: bool) -> Any:
        """JSON to store with this state. `named` says that it is the start or a preset."""
        if scene.sounds and (named or self._explorer._record_all_sounds):
            clips = _sound.render(scene.sounds)
            self._clips.append([setting, {name: self._clip(clips, name) for name in scene.sounds}])
        return _wire.sounds(scene)

    def _clip(self, clips: _sound.Clips, name: str) -> dict[str, Any]:
        file = None
        if not isinstance(clips.signals[name], _sound.Muted):
            data = clips.flac(name)
            file = hashlib.sha256(data).hexdigest()[:16] + ".flac"
            (self._folder / file).write_bytes(data)
            self._sizes[file] = len(data)
        return {"file": file, "caption": clips.caption(name)}

    def finish(self) -> Any:
        """JSON to store once for the explorer."""
        size = sum(self._sizes.values())
        if size > MAX_SOUND_BYTES:
            raise ValueError(
                f"{self._explorer.name}'s clips take {size / 1e6:.2f} MB, over the "
                f"{MAX_SOUND_BYTES / 1e6:g} MB allowed; shorten the sounds or drop a preset"
            )
        return {"clips": self._clips}
