"""What a filter must do, and the report of whether it does."""

import math
from dataclasses import asdict, dataclass, field
from itertools import pairwise
from typing import Any

from dsplab import _checks as check
from dsplab._extremes import Band, extreme_gains
from dsplab._filter import Filter
from dsplab._levels import db
from dsplab._units import below_nyquist, warn_if_fraction, warn_if_linear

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

    `design_filter` meets a specification, and `check` measures any filter against it. Between the
    bands, the gain must stay under the top of the passband's range. A Spec never changes.

    Parameters
    ----------
    kind
        "lowpass", "highpass", "bandpass" or "bandstop".
    f_pass, f_stop
        The band edges, in the units of `fs` and strictly between 0 and ``fs/2``: one number each,
        or a (low, high) pair each for a bandpass or bandstop.
    ripple_db
        The passband's range in dB, peak to peak, from 1e-5 to 40. The range must include unit gain:
        with 1 dB, a passband from -1 to 0 dB passes, and so does one from -0.5 to 0.5 dB.
    atten_db
        How far the stopbands lie below unit gain, in dB: more than `ripple_db`, and at most 250.
    fs
        The sampling rate. With the default of 1, frequencies are in cycles per sample, up to 0.5.
    centred
        Fix the passband's range at 1 ± δ, as textbooks draw it, where ``(1 + δ)/(1 - δ)`` is
        `ripple_db` as a ratio. `fir.decibels` turns linear tolerances into the two levels.

    Examples
    --------
    >>> from dsplab import Spec, design_filter
    >>> from dsplab.design import fir
    >>> spec = Spec.lowpass(1000, 1500, *fir.decibels(0.01, 0.001), fs=8000, centred=True)
    >>> spec.check(design_filter(spec, "chebyshev2")).deviation <= 0.01
    True
    """

    kind: str
    f_pass: float | Band
    f_stop: float | Band
    ripple_db: float
    atten_db: float
    fs: float = 1
    centred: bool = field(default=False, kw_only=True)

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
                f"atten_db ({self.atten_db}) must be above ripple_db ({self.ripple_db}), both in dB"
            )
        centred = check.one_of("centred", self.centred, (False, True))
        object.__setattr__(self, "centred", bool(centred))
        warn_if_linear(self.atten_db)
        if self.kind != "highpass":  # which may well be meant to block only 0 Hz
            warn_if_fraction("each band edge", self.edges[-1], self.fs)

    def __repr__(self) -> str:
        shown = [f"{name}={value!r}" for name, value in asdict(self).items()]
        return f"Spec({', '.join(shown if self.centred else shown[:-1])})"

    def _clean_edges(self, name: str) -> float | Band:
        value = getattr(self, name)
        if self.kind in ("lowpass", "highpass"):
            return below_nyquist(name, value, self.fs)
        pair = check.vector(name, value).tolist()
        if len(pair) != 2:
            raise ValueError(f"{name} of a {self.kind} must be a (low, high) pair, not {value!r}")
        low, high = (below_nyquist(name, edge, self.fs) for edge in pair)
        return low, high

    @classmethod
    def lowpass(
        cls,
        f_pass: float,
        f_stop: float,
        ripple_db: float,
        atten_db: float,
        *,
        fs: float = 1,
        centred: bool = False,
    ) -> "Spec":
        """Pass up to `f_pass`; stop from `f_stop` up.

        Parameters
        ----------
        f_pass, f_stop
            The edges, in the units of `fs`, with ``0 < f_pass < f_stop < fs/2``.
        ripple_db, atten_db
            The passband's range, peak to peak, and the stopband's depth, both in positive dB.
        fs
            The sampling rate. With the default of 1, frequencies are in cycles per sample, up to
            0.5.
        centred
            Hold the passband within 1 ± δ; see `Spec`.

        Returns
        -------
        Spec
            The specification.

        Examples
        --------
        >>> from dsplab import Spec
        >>> Spec.lowpass(3400, 4000, 0.5, 60, fs=16_000).stopbands
        [(4000.0, 8000.0)]
        """
        return cls("lowpass", f_pass, f_stop, ripple_db, atten_db, fs, centred=centred)

    @classmethod
    def highpass(
        cls,
        f_pass: float,
        f_stop: float,
        ripple_db: float,
        atten_db: float,
        *,
        fs: float = 1,
        centred: bool = False,
    ) -> "Spec":
        """Pass from `f_pass` up; stop up to `f_stop`.

        Parameters
        ----------
        f_pass, f_stop
            The edges, in the units of `fs`, with ``0 < f_stop < f_pass < fs/2``.
        ripple_db, atten_db
            The passband's range, peak to peak, and the stopband's depth, both in positive dB.
        fs
            The sampling rate. With the default of 1, frequencies are in cycles per sample, up to
            0.5.
        centred
            Hold the passband within 1 ± δ; see `Spec`.

        Returns
        -------
        Spec
            The specification.

        Examples
        --------
        >>> from dsplab import Spec
        >>> Spec.highpass(300, 100, 0.5, 60, fs=16_000).passbands
        [(300.0, 8000.0)]
        """
        return cls("highpass", f_pass, f_stop, ripple_db, atten_db, fs, centred=centred)

    @classmethod
    def bandpass(
        cls,
        f_pass: Band,
        f_stop: Band,
        ripple_db: float,
        atten_db: float,
        *,
        fs: float = 1,
        centred: bool = False,
    ) -> "Spec":
        """Pass inside the pair `f_pass`; stop outside the wider pair `f_stop`.

        Parameters
        ----------
        f_pass, f_stop
            Two (low, high) pairs of edges, in the units of `fs` and strictly between 0 and
            ``fs/2``.
        ripple_db, atten_db
            The passband's range, peak to peak, and the stopband's depth, both in positive dB.
        fs
            The sampling rate. With the default of 1, frequencies are in cycles per sample, up to
            0.5.
        centred
            Hold the passband within 1 ± δ; see `Spec`.

        Returns
        -------
        Spec
            The specification.

        Examples
        --------
        >>> from dsplab import Spec
        >>> Spec.bandpass((300, 3400), (100, 4000), 0.5, 60, fs=16_000).transitions
        [(100.0, 300.0), (3400.0, 4000.0)]
        """
        return cls("bandpass", f_pass, f_stop, ripple_db, atten_db, fs, centred=centred)

    @classmethod
    def bandstop(
        cls,
        f_pass: Band,
        f_stop: Band,
        ripple_db: float,
        atten_db: float,
        *,
        fs: float = 1,
        centred: bool = False,
    ) -> "Spec":
        """Pass outside the pair `f_pass`; stop inside the narrower pair `f_stop`.

        Parameters
        ----------
        f_pass, f_stop
            Two (low, high) pairs of edges, in the units of `fs` and strictly between 0 and
            ``fs/2``.
        ripple_db, atten_db
            The passband's range, peak to peak, and the stopband's depth, both in positive dB.
        fs
            The sampling rate. With the default of 1, frequencies are in cycles per sample, up to
            0.5.
        centred
            Hold the passband within 1 ± δ; see `Spec`.

        Returns
        -------
        Spec
            The specification.

        Examples
        --------
        >>> from dsplab import Spec
        >>> Spec.bandstop((45, 55), (49, 51), 0.5, 40, fs=400).passbands
        [(0.0, 45.0), (55.0, 200.0)]
        """
        return cls("bandstop", f_pass, f_stop, ripple_db, atten_db, fs, centred=centred)

    @property
    def edges(self) -> tuple[float, ...]:
        """The two or four band edges, ascending."""
        passes, stops = (e if isinstance(e, tuple) else (e,) for e in (self.f_pass, self.f_stop))
        outer, inner = (passes, stops) if self.kind in ("lowpass", "bandstop") else (stops, passes)
        return outer[0], *inner, *outer[1:]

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

        Parameters
        ----------
        h
            A real `Filter` at the specification's rate. For taps, pass
            ``Filter.from_ba(taps, fs=spec.fs)``.

        Returns
        -------
        Report
            It prints as a summary, and is true if `h` passes. It has ``ok``, ``is_stable`` and
            ``problems``, a list of sentences; the levels ``ripple_db`` (peak to peak), ``atten_db``
            and ``peak_db`` (the highest between the bands), found at ``ripple_at``, ``atten_at``
            and ``peak_at``; and the passband's ``top_db``, ``bottom_db`` and ``deviation``, its
            greatest linear distance from 1, by which a centred specification judges it.

        Examples
        --------
        >>> from dsplab import Spec
        >>> from dsplab.design import iir
        >>> spec = Spec.lowpass(700, 2000, 1, 40, fs=8000)
        >>> spec.check(iir.butterworth(4, 1000, fs=8000))
        fails: stopband reaches 30.6 dB at 2000; 40 needed
        >>> spec.check(iir.butterworth(6, 1000, fs=8000)).ok
        True
        """
        if not isinstance(h, Filter):
            raise ValueError(f"h must be a Filter, such as Filter.from_ba(taps, fs={self.fs:g})")
        if not check.same_rate(h.fs, self.fs):
            own, wanted = check.distinct(h.fs, self.fs)
            raise ValueError(f"h has fs={own}, but the specification has fs={wanted}")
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
        rises_most = top - 1 > 1 - bottom
        top, bottom, stop, peak = db([top, bottom, stop, peak]).tolist()
        ripple_at = top_at if (rises_most if self.centred else top > -bottom) else bottom_at
        return Report(self, top, bottom, ripple_at, -stop, stop_at, peak, peak_at, h.is_stable)


def spec_argument(spec: Any) -> Spec:
    """The argument `spec`, checked to be a specification."""
    if not isinstance(spec, Spec):
        raise ValueError(f"spec must be a Spec, such as Spec.lowpass(...), not {spec!r:.60}")
    return spec


def delta_of(ripple_db: float) -> float:
    """The δ for which the gains from 1 - δ to 1 + δ span `ripple_db`."""
    return math.tanh(ripple_db * math.log(10) / 40)


def centred_limits(ripple_db: float) -> tuple[float, float]:
    """The gains 1 - δ and 1 + δ, in dB."""
    top = 20 * math.log10(1 + delta_of(ripple_db))
    return top - ripple_db, top


def _apart(value: float, limit: float, least: int = 3) -> tuple[str, str]:
    """Both numbers to `least` figures, or to as many as tell them apart."""
    for figures in range(least, 12):
        if f"{value:.{figures}g}" != f"{limit:.{figures}g}":
            break
    return f"{value:.{figures}g}", f"{limit:.{figures}g}"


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
    def deviation(self) -> float:
        """The furthest that the passband gain strays from 1, as a linear amount."""
        return max(10 ** (self.top_db / 20) - 1, 1 - 10 ** (self.bottom_db / 20))

    @property
    def problems(self) -> list[str]:
        """A sentence for each requirement that is missed."""
        ripple, atten = self.spec.ripple_db, self.spec.atten_db
        found = [] if self.is_stable else ["the filter is unstable"]
        if self.spec.centred:
            floor, ceiling = centred_limits(ripple)
            if max(self.top_db - ceiling, floor - self.bottom_db) > _TOLERANCE_DB:
                off, allowed = _apart(self.deviation, delta_of(ripple))
                found.append(
                    f"passband gain is {off} away from 1 at {self._place(self.ripple_at)}; "
                    f"{allowed} allowed"
                )
        else:
            ceiling = max(min(self.bottom_db, 0) + ripple, 0)
            if self.ripple_db > ripple + _TOLERANCE_DB:
                found.append(
                    f"passband ripple is {_apart(self.ripple_db, ripple)[0]} dB, "
                    f"worst at {self._place(self.ripple_at)}; "
                    f"{_apart(self.ripple_db, ripple, 6)[1]} allowed"
                )
        # A passband that is itself too rough is one fault, not two.
        ceiling = max(ceiling, self.top_db)
        if self.atten_db < atten - _TOLERANCE_DB:
            found.append(
                f"stopband reaches {_apart(self.atten_db, atten)[0]} dB "
                f"at {self._place(self.atten_at)}; {_apart(self.atten_db, atten, 6)[1]} needed"
            )
        if self.peak_db > ceiling + _TOLERANCE_DB:
            peak, allowed = _apart(self.peak_db, ceiling)
            found.append(
                f"gain peaks at {peak} dB between the bands, "
                f"at {self._place(self.peak_at)}; {allowed} allowed"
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
        passband = f"ripple {self.ripple_db:.3g} dB ({self.spec.ripple_db:g} allowed)"
        if self.spec.centred:
            allowed = delta_of(self.spec.ripple_db)
            passband = f"passband within 1 ± {self.deviation:.3g} ({allowed:.3g} allowed)"
        stopband = f"attenuation {self.atten_db:.1f} dB ({self.spec.atten_db:g} needed)"
        return f"passes: {passband}, {stopband}"
