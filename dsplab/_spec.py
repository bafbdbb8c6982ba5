"""What a filter must do, and the report of whether it does."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from dsplab import _checks as check
from dsplab._extremes import Band, extreme_gains
from dsplab._filter import Filter
from dsplab._levels import db

# IIR designs touch their limits exactly, so round-off must not fail them.
_TOLERANCE_DB = 1e-6
_EDGE_ORDER = {
    "lowpass": "f_pass < f_stop",
    "highpass": "f_stop < f_pass",
    "bandpass": "f_stop[0] < f_pass[0] < f_pass[1] < f_stop[1]",
    "bandstop": "f_pass[0] < f_stop[0] < f_stop[1] < f_pass[1]",
}


@dataclass(frozen=True)
class Spec:
    """Band edges and tolerances. Make one with `lowpass`, `highpass`, `bandpass` or `bandstop`.

    Edges are in the units of `fs` and lie strictly between 0 and ``fs / 2``. `ripple_db` is peak
    to peak over the passbands, and that range must include unit gain: with 1 dB, a passband from
    -1 to 0 dB passes, and so does one from -0.5 to 0.5 dB. Between the bands the gain must stay
    under the top of the same range. `atten_db` is measured down from unit gain.
    """

    kind: str
    f_pass: Any
    f_stop: Any
    ripple_db: float
    atten_db: float
    fs: float = 1

    def __post_init__(self) -> None:
        check.one_of("kind", self.kind, _EDGE_ORDER)
        object.__setattr__(self, "fs", check.positive("fs", self.fs))
        for name in ("f_pass", "f_stop"):
            object.__setattr__(self, name, self._clean_edges(name))
        if any(low >= high for low, high in pairwise(self.edges)):
            raise ValueError(
                f"a {self.kind} needs {_EDGE_ORDER[self.kind]}, "
                f"but f_pass={self.f_pass} and f_stop={self.f_stop}"
            )
        object.__setattr__(self, "ripple_db", check.number("ripple_db", self.ripple_db, 1e-5, 40))
        object.__setattr__(self, "atten_db", check.number("atten_db", self.atten_db, 1e-5, 250))
        if self.atten_db <= self.ripple_db:
            raise ValueError(
                f"atten_db ({self.atten_db:g}) must be above ripple_db ({self.ripple_db:g})"
            )

    def _clean_edges(self, name: str) -> float | Band:
        value = getattr(self, name)
        label = f"{name} (with fs={self.fs:g})"
        if self.kind in ("lowpass", "highpass"):
            return check.between(label, value, 0, self.fs / 2)
        pair = check.vector(name, value).tolist()
        if len(pair) != 2:
            raise ValueError(f"{name} of a {self.kind} must be a (low, high) pair, not {value!r}")
        low, high = (check.between(label, edge, 0, self.fs / 2) for edge in pair)
        return low, high

    @classmethod
    def lowpass(
        cls, f_pass: float, f_stop: float, ripple_db: float, atten_db: float, *, fs: float = 1
    ) -> "Spec":
        """Pass up to `f_pass`; stop from `f_stop` up."""
        return cls("lowpass", f_pass, f_stop, ripple_db, atten_db, fs)

    @classmethod
    def highpass(
        cls, f_pass: float, f_stop: float, ripple_db: float, atten_db: float, *, fs: float = 1
    ) -> "Spec":
        """Pass from `f_pass` up; stop up to `f_stop`."""
        return cls("highpass", f_pass, f_stop, ripple_db, atten_db, fs)

    @classmethod
    def bandpass(
        cls, f_pass: Band, f_stop: Band, ripple_db: float, atten_db: float, *, fs: float = 1
    ) -> "Spec":
        """Pass inside the (low, high) pair `f_pass`; stop outside the wider pair `f_stop`."""
        return cls("bandpass", f_pass, f_stop, ripple_db, atten_db, fs)

    @classmethod
    def bandstop(
        cls, f_pass: Band, f_stop: Band, ripple_db: float, atten_db: float, *, fs: float = 1
    ) -> "Spec":
        """Pass outside the (low, high) pair `f_pass`; stop inside the narrower pair `f_stop`."""
        return cls("bandstop", f_pass, f_stop, ripple_db, atten_db, fs)

    @property
    def edges(self) -> tuple[float, ...]:
        """The two or four band edges, ascending."""
        if self.kind == "lowpass":
            return self.f_pass, self.f_stop
        if self.kind == "highpass":
            return self.f_stop, self.f_pass
        if self.kind == "bandpass":
            return self.f_stop[0], *self.f_pass, self.f_stop[1]
        return self.f_pass[0], *self.f_stop, self.f_pass[1]

    def _regions(self) -> list[Band]:
        return list(pairwise((0.0, *self.edges, self.fs / 2)))

    @property
    def passbands(self) -> list[Band]:
        """The (low, high) limits of each passband."""
        return self._regions()[0 if self.kind in ("lowpass", "bandstop") else 2 :: 4]

    @property
    def stopbands(self) -> list[Band]:
        """The (low, high) limits of each stopband."""
        return self._regions()[2 if self.kind in ("lowpass", "bandstop") else 0 :: 4]

    @property
    def transitions(self) -> list[Band]:
        """The (low, high) limits of each gap between a passband and a stopband."""
        return self._regions()[1::2]

    def check(self, h: Filter) -> "Report":
        """Measure `h` against this specification, at the band edges and at every true peak.

        The report has ``ok``, the measured ``ripple_db`` and ``atten_db``, the highest gain
        between the bands as ``peak_db``, the frequencies ``ripple_at``, ``atten_at`` and
        ``peak_at`` of the worst points, the passband's ``top_db`` and ``bottom_db``, ``is_stable``,
        and ``problems``, a list of sentences. Printing it gives a summary.
        """
        if not isinstance(h, Filter):
            raise ValueError(f"h must be a Filter, such as Filter.from_ba(taps, fs={self.fs:g})")
        if not math.isclose(h.fs, self.fs, rel_tol=1e-9):
            raise ValueError(f"h has fs={h.fs:g}, but the specification has fs={self.fs:g}")
        if not h.is_real:
            raise ValueError("h must have real coefficients: only 0 to fs/2 is specified")
        groups = [
            (self.passbands, 1),
            (self.passbands, -1),
            (self.stopbands, 1),
            (self.transitions, 1),
        ]
        found = iter(extreme_gains(h, [(band, sign) for bands, sign in groups for band in bands]))
        (top_at, top), (bottom_at, bottom), (stop_at, stop), (peak_at, peak) = (
            (max if sign > 0 else min)([next(found) for _ in bands], key=lambda point: point[1])
            for bands, sign in groups
        )
        top, bottom, stop, peak = db([top, bottom, stop, peak]).tolist()
        ripple_at = top_at if top > -bottom else bottom_at
        return Report(self, top, bottom, ripple_at, -stop, stop_at, peak, peak_at, h.is_stable)


def spec_argument(spec: Any) -> Spec:
    """The argument `spec`, checked to be a specification."""
    if not isinstance(spec, Spec):
        raise ValueError(f"spec must be a Spec, such as Spec.lowpass(...), not {spec!r:.60}")
    return spec


def _beside(value: float, limit: float) -> str:
    """`value` to three figures, or to as many as tell it from `limit`."""
    for figures in range(3, 12):
        if f"{value:.{figures}g}" != f"{limit:.{figures}g}":
            break
    return f"{value:.{figures}g}"


@dataclass(frozen=True, repr=False)
class Report:
    """What `Spec.check` measured. Levels are in dB and frequencies in the units of ``fs``."""

    spec: Spec
    top_db: float
    bottom_db: float
    ripple_at: float
    atten_db: float
    atten_at: float
    peak_db: float
    peak_at: float
    is_stable: bool

    @property
    def ripple_db(self) -> float:
        """The span of the passband gain, stretched if need be to include unit gain."""
        return max(self.top_db, 0) - min(self.bottom_db, 0)

    @property
    def problems(self) -> list[str]:
        """A sentence for each requirement that is missed."""
        ripple, atten = self.spec.ripple_db, self.spec.atten_db
        found = [] if self.is_stable else ["the filter is unstable"]
        # A passband that is itself too rough is one fault, not two.
        ceiling = max(min(self.bottom_db, 0) + ripple, self.top_db, 0)
        if self.ripple_db > ripple + _TOLERANCE_DB:
            found.append(
                f"passband ripple is {_beside(self.ripple_db, ripple)} dB, "
                f"worst at {self._place(self.ripple_at)}; {ripple:g} allowed"
            )
        if self.atten_db < atten - _TOLERANCE_DB:
            found.append(
                f"stopband reaches {_beside(self.atten_db, atten)} dB "
                f"at {self._place(self.atten_at)}; {atten:g} needed"
            )
        if self.peak_db > ceiling + _TOLERANCE_DB:
            found.append(
                f"gain peaks at {_beside(self.peak_db, ceiling)} dB between the bands, "
                f"at {self._place(self.peak_at)}; {ceiling:.3g} allowed"
            )
        return found

    @property
    def ok(self) -> bool:
        """Whether the filter is stable and meets every limit, to within a millionth of a dB."""
        return not self.problems

    def _place(self, f: float) -> str:
        digits = 4 - math.floor(math.log10(self.spec.edges[0]))
        return f"{float(f'{round(f, digits):.4g}'):g}"

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        if self.problems:
            return "fails: " + ". ".join(self.problems)
        return (
            f"passes: ripple {self.ripple_db:.3g} dB ({self.spec.ripple_db:g} allowed), "
            f"attenuation {self.atten_db:.1f} dB ({self.spec.atten_db:g} needed)"
        )
