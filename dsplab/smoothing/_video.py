"""A small model of composite colour video, in which combs separate brightness from colour."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array

_LUMINANCE = np.array([0.299, 0.587, 0.114])
_RED_LESS_Y, _BLUE_LESS_Y = np.eye(3)[[0, 2]] - _LUMINANCE
_TO_YIQ = np.array(
    [
        _LUMINANCE,
        0.736 * _RED_LESS_Y - 0.269 * _BLUE_LESS_Y,
        0.478 * _RED_LESS_Y + 0.413 * _BLUE_LESS_Y,
    ]
)
_BRIGHTEST = 1e6


def _mean_with(video: Array, delay: int) -> Array:
    return (video + np.roll(video, delay)) / 2


def _one_two_one(video: Array, delay: int) -> Array:
    return (np.roll(video, -delay) + 2 * video + np.roll(video, delay)) / 4


def _levels(name: str, values: ArrayLike, ndim: tuple[int, ...]) -> Array:
    levels = check.array(name, values, ndim=ndim)
    check.number(f"the largest magnitude in {name}", float(np.abs(levels).max()), high=_BRIGHTEST)
    return levels


@dataclass(frozen=True)
class Raster:
    """A picture of `lines` lines of `width` samples, scanned at `line_rate` lines a second.

    The colour subcarrier is at a quarter of the sampling rate, and the limits below make it change
    sign from line to line and from frame to frame. The defaults are NTSC's numbers, but the model
    has no interlacing, blanking or synchronization.

    Parameters
    ----------
    lines
        An odd number.
    width
        Twice an odd number.
    line_rate
        In hertz.

    Examples
    --------
    >>> import numpy as np
    >>> from dsplab.smoothing import Raster
    >>> raster = Raster(lines=3, width=6)
    >>> video = raster.encode(np.full((2, 3, 6, 3), [0.8, 0.4, 0.2]))
    >>> brightness = raster.luminance(video, "line")
    >>> raster.decode(video, brightness)[0, 0, 0].round(6).tolist()
    [0.8, 0.4, 0.2]
    """

    lines: int = 525
    width: int = 910
    line_rate: float = 4.5e6 / 286

    def __post_init__(self) -> None:
        object.__setattr__(self, "lines", check.integer("lines", self.lines, 1))
        object.__setattr__(self, "width", check.integer("width", self.width, 2))
        check.positive("line_rate", self.line_rate)
        if self.lines % 2 == 0:
            raise ValueError(f"lines must be odd, such as {self.lines + 1}, not {self.lines}")
        if self.width % 4 != 2:
            raise ValueError(
                f"width must be twice an odd number, such as {self.width // 4 * 4 + 2}, "
                f"not {self.width}"
            )

    @property
    def fs(self) -> float:
        """Samples per second."""
        return self.width * self.line_rate

    @property
    def subcarrier(self) -> float:
        """The frequency that carries the colour, in hertz."""
        return self.fs / 4

    @property
    def frame_rate(self) -> float:
        """Pictures per second."""
        return self.line_rate / self.lines

    @property
    def frame_length(self) -> int:
        """Samples per picture."""
        return self.lines * self.width

    def encode(self, pictures: ArrayLike) -> Array:
        """The one-dimensional signal ``Y + I·cos(πn/2) + Q·sin(πn/2)`` that scans `pictures`.

        Parameters
        ----------
        pictures
            Shaped ``(frames, lines, width, 3)``, with red, green and blue from 0 to 1.

        Returns
        -------
        Array
            `frame_length` samples for each picture.
        """
        rgb = _levels("pictures", pictures, (4,))
        if rgb.shape[1:] != (self.lines, self.width, 3):
            raise ValueError(
                f"pictures must have shape (frames, {self.lines}, {self.width}, 3), not {rgb.shape}"
            )
        y, i, q = _TO_YIQ @ rgb.reshape(-1, 3).T
        cos, sin = self._carriers(len(y))
        return y + i * cos + q * sin

    def luminance(self, video: ArrayLike, method: str) -> Array:
        """Estimate the brightness in `video`, by one of these filters.

        - "notch": weights 1-2-1 on samples two apart, which stop the band round the subcarrier.
        - "line": the mean of each line and the one before.
        - "1-2-1": those weights on three lines.
        - "line+detail": "line", plus the part of what it removed that "notch" would pass.
        - "frame": the mean of each frame and the one before.

        The video is taken to loop. The subcarrier joins up only over an even number of frames.

        Parameters
        ----------
        video
            An even number of frames from `encode`.
        method
            One of the filters above.

        Returns
        -------
        Array
            As long as `video`.
        """
        samples = self._video("video", video)
        check.one_of("method", method, ("notch", "line", "1-2-1", "line+detail", "frame"))
        if method in ("notch", "1-2-1"):
            return _one_two_one(samples, 2 if method == "notch" else self.width)
        mean = _mean_with(samples, self.frame_length if method == "frame" else self.width)
        return mean + _one_two_one(samples - mean, 2) if method == "line+detail" else mean

    def decode(self, video: ArrayLike, luminance: ArrayLike) -> Array:
        """The pictures that result from taking all of `video` but `luminance` to be colour.

        Parameters
        ----------
        video
            An even number of frames from `encode`.
        luminance
            An estimate of its brightness, of the same length.

        Returns
        -------
        Array
            Shaped ``(frames, lines, width, 3)``, and not clipped.
        """
        samples, y = self._video("video", video), self._video("luminance", luminance)
        if len(y) != len(samples):
            raise ValueError(f"luminance must have {len(samples)} samples like video, not {len(y)}")
        # Multiplying by a carrier leaves the colour at DC and a copy at fs/2, which 1-2-1 stops.
        i, q = (_one_two_one(2 * (samples - y) * wave, 1) for wave in self._carriers(len(y)))
        rgb = np.column_stack([y, i, q]) @ np.linalg.inv(_TO_YIQ).T
        return rgb.reshape(-1, self.lines, self.width, 3)

    def _video(self, name: str, values: ArrayLike) -> Array:
        samples = _levels(name, values, (1,))
        if len(samples) % (2 * self.frame_length):
            raise ValueError(
                f"{name} must hold an even number of frames of {self.frame_length} samples, "
                f"but has {len(samples)} samples; encode a still picture twice"
            )
        return samples

    @staticmethod
    def _carriers(count: int) -> Array:
        return np.tile([[1.0, 0, -1, 0], [0, 1, 0, -1]], count // 4 + 1)[:, :count]
