"""A realization that computes with integers."""

import math
from typing import Generic, NamedTuple, TypeVar, overload

from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab._rounding import looks_like_words
from dsplab._signal import Signal, like, samples_of
from dsplab.fixedpoint._arrangement import NORMS, scaled
from dsplab.fixedpoint._coefficients import in_words
from dsplab.fixedpoint._fast_machine import Machine
from dsplab.fixedpoint._noise import noise_power
from dsplab.fixedpoint._words import Arithmetic
from dsplab.structures import Realization
from dsplab.structures._forms import lay_out
from dsplab.structures._layout import Layout

Samples = TypeVar("Samples", covariant=True)


class Run(NamedTuple, Generic[Samples]):
    """What `FixedFilter.run` found.

    Attributes
    ----------
    output
        An array, or a Signal if the input was one.
    filter
        The transfer function after rounding.
    overflows
        How many values did not fit on the way, clipped input samples included.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.fixedpoint import FixedFilter
    >>> run = FixedFilter(Filter.from_ba([0.75, 0.75]), bits=4).run([0.75, 0.75])
    >>> run.output.tolist(), run.overflows
    ([0.625, 0.875], 1)
    """

    output: Samples
    filter: Filter
    overflows: int


class FixedFilter(Realization):
    """`h` in a structure, computed exactly as a fixed-point processor would.

    Samples go in and come out as floats, on a full scale of ±1; the input is first rounded to the
    nearest word and clipped. `filter` is the transfer function after rounding, and `design` the one
    before. ``dsplab/fixedpoint/_machine.py`` spells out the arithmetic.

    The defaults with ``rounding="floor"`` equal ``arm_biquad_cascade_df1_q15`` and
    ``arm_fir_q15`` of CMSIS-DSP bit for bit. An unstable filter overflows but raises no error.

    Parameters
    ----------
    h
        A real filter.
    structure
        One of the structures of `dsplab.structures.realize`. By default "direct" for an FIR
        filter, and otherwise "cascade".
    bits
        The length of every stored signal, 2 to 32.
    coefficient_bits
        2 to 32; by default `bits`. The binary point is put as far left as the largest coefficient
        of a sum allows; a direct-form-I cascade has one for all its sections.
    accumulator_bits
        The length of each sum, from `bits` to 64. It wraps. One shorter than ``bits +
        coefficient_bits`` rounds each product before adding it.
    rounding, overflow
        How a sum is cut to `bits`; see `dsplab.fixedpoint`.
    scaling
        A norm of `section_gains`, by which a stable cascade's gain is spread over its sections,
        or None to leave it where it is. Other structures are never scaled.
    section, radius
        As in `dsplab.structures.realize`.

    Examples
    --------
    Rounding keeps this output from ever dying away: a limit cycle.

    >>> from dsplab import Filter
    >>> from dsplab.fixedpoint import FixedFilter
    >>> fixed = FixedFilter(Filter.from_ba(0.5, [1, -0.875]), bits=8)
    >>> (128 * fixed.apply([0.125] + [0] * 7)).tolist()
    [8.0, 7.0, 6.0, 5.0, 4.0, 4.0, 4.0, 4.0]
    >>> fixed.run([2.0]).overflows
    1
    >>> round(fixed.noise_power() * 128**2, 1)
    0.6
    """

    _design: Filter | None = None

    def __init__(
        self,
        h: Filter,
        structure: str | None = None,
        *,
        bits: int = 16,
        coefficient_bits: int | None = None,
        accumulator_bits: int = 64,
        rounding: str = "half_up",
        overflow: str = "saturate",
        scaling: str | None = "peak",
        section: str = "direct1",
        radius: float = 1,
    ) -> None:
        filter_argument(h)
        if structure is None:
            structure = "direct" if h.is_fir else "cascade"
        length = bits if coefficient_bits is None else coefficient_bits
        arithmetic = Arithmetic.checked(bits, length, accumulator_bits, rounding, overflow)
        layout = lay_out(h, structure, section, radius)
        check.one_of("scaling", scaling, (*NORMS, None))
        if scaling and structure.endswith("cascade") and h.is_stable:
            layout = scaled(layout, scaling)
        self._build(in_words(layout, arithmetic.coefficient_bits), structure, h.fs, arithmetic)
        self._design = h

    def _build(self, layout: Layout, structure: str, fs: float, arithmetic: Arithmetic) -> None:
        super().__init__(layout, structure, fs, "linear")
        self._arithmetic = arithmetic
        self._machine = Machine(layout, self._program, arithmetic)

    @property
    def design(self) -> Filter:
        """The filter before rounding. A saved file does not hold it, so after loading: `filter`."""
        return self.filter if self._design is None else self._design

    @overload
    def run(self, x: Signal) -> Run[Signal]: ...
    @overload
    def run(self, x: ArrayLike) -> Run[Array]: ...
    def run(self, x: ArrayLike | Signal) -> Run[Array | Signal]:
        """Like `apply`, but also reports the rounded filter and how often a value overflowed.

        Parameters
        ----------
        x
            Samples shaped ``(frames,)`` or ``(frames, channels)``, or a Signal at the filter's
            rate.

        Returns
        -------
        Run
            The output, the filter and the count.
        """
        samples = samples_of(x, fs=self._fs)
        y, overflows = self._run(samples, self._at_rest(samples), 0)
        return Run(like(x, y), self.filter, overflows)

    def noise_power(self) -> float:
        """The mean square of the round-off at the output, in theory; infinite if unstable.

        It predicts the difference from `filter` run in floating point on the same rounded input,
        the offset that "floor" causes included. It assumes busy signals and no overflow, and is
        too low for "toward_zero", whose error follows the sign of the signal.

        Returns
        -------
        float
            A power, on a full scale of ±1.
        """
        if not all(Filter.from_ba(1, each.a).is_stable for each in self._layout.blocks):
            return math.inf
        return noise_power(self._layout, self._program, self._machine.fractions, self._arithmetic)

    def _run(self, samples: Array, memory: Array, time: int) -> tuple[Array, int]:
        y, overflows = super()._run(samples, memory, time)
        if overflows and looks_like_words(samples, 2):
            check.warn(
                "the input holds whole numbers far beyond ±1, so it is clipped; if they are words, "
                f"divide them by {2 ** (self._arithmetic.bits - 1)}"
            )
        return y, overflows

    def _run_channel(self, x: Array, memory: Array, time: int) -> tuple[Array, int]:
        return self._machine.run(x, memory)

    def __repr__(self) -> str:
        settings = ", ".join(f"{name}={value!r}" for name, value in vars(self._arithmetic).items())
        return f"FixedFilter({self._structure!r}, {settings})"


def arithmetic_of(h: FixedFilter) -> Arithmetic:
    """The word lengths and rules that `h` computes with."""
    return h._arithmetic


def from_words(layout: Layout, structure: str, fs: float, arithmetic: Arithmetic) -> FixedFilter:
    """The filter whose coefficients are already words."""
    made = object.__new__(FixedFilter)
    made._build(layout, structure, fs, arithmetic)
    return made
