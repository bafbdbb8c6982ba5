"""One interface to every structure."""

import functools
from typing import TYPE_CHECKING, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter import Filter
from dsplab._filter._core import filter_argument
from dsplab._signal import Signal, like, next_block, samples_of
from dsplab.structures._forms import lay_out
from dsplab.structures._layout import Layout
from dsplab.structures._program import Program, Sum

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CELLS = 1 << 26


class Cost(NamedTuple):
    """The work for one sample, and the memory. Gains of 0, 1 and -1 need no multiplier.

    Attributes
    ----------
    multiplies, adds
        The operations for each sample.
    delays
        The values remembered from one sample to the next.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.structures import realize
    >>> realize(Filter.from_ba([2, 3, 4, 3, 2]), "linear_phase").cost
    Cost(multiplies=3, adds=4, delays=4)
    """

    multiplies: int
    adds: int
    delays: int


class Step(NamedTuple):
    """A structure just after it has computed `output`, before anything moves on.

    Each dictionary is keyed by the signal names of `Realization.equations`.

    Attributes
    ----------
    output
        The newest output sample.
    registers
        ``registers["w"]`` is ``w[n], w[n-1], …``.
    memory
        The same values, in the order of their addresses.
    pointers
        The address of ``w[n]``; always 0 in a linear buffer.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.structures import realize
    >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
    >>> [r.step(x).registers["w"].tolist() for x in (1, 0, 0)]
    [[1.0, 0.0], [0.5, 1.0], [0.25, 0.5]]
    """

    output: float
    registers: dict[str, Array]
    memory: dict[str, Array]
    pointers: dict[str, int]


class Realization:
    """A filter as adders, multipliers and delays, with their contents. Made by `realize`.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.structures import realize
    >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
    >>> r.equations
    ['w[n] = x[n] + 0.5 w[n-1]', 'y[n] = w[n]']
    """

    def __init__(
        self, layout: Layout, structure: str, fs: float, buffer: str, exact: Filter | None = None
    ) -> None:
        self._layout, self._structure, self._fs, self._exact = layout, structure, fs, exact
        self._circular = check.one_of("buffer", buffer, ("linear", "circular")) == "circular"
        self._program = Program(layout)
        self._memory: Array | None = None
        self._frame: tuple[int, ...] | None = None
        self._time = 0

    @property
    def structure(self) -> str:
        """The name of the structure."""
        return self._structure

    @property
    def fs(self) -> float:
        """The sampling rate."""
        return self._fs

    @functools.cached_property
    def filter(self) -> Filter:
        """The transfer function of the coefficients in use."""
        return self._exact or self._layout.filter(self._fs)

    @property
    def sections(self) -> list[tuple[Array, Array]]:
        """The ``(b, a)`` of each part that the signal passes in turn, before any `branches`."""
        return [(np.array(each.b), np.array(each.a)) for each in self._layout.series]

    @property
    def branches(self) -> list[tuple[Array, Array]]:
        """The ``(b, a)`` of each part that works side by side; their outputs are added."""
        return [(np.array(each.b), np.array(each.a)) for each in self._layout.branches]

    @property
    def cost(self) -> Cost:
        """The multiplications and additions for each sample, and the number of delays."""
        program = self._program
        return Cost(
            int(np.sum(abs(program.gains) != 1)),
            sum(max(len(each.terms) - 1, 0) for each in program.sums),
            int(np.sum(program.sizes - 1)),
        )

    @property
    def equations(self) -> list[str]:
        """What is computed for each sample, in order, with coefficients to five digits."""
        return [_equation(each) for each in self._program.sums]

    @overload
    def apply(self, x: Signal) -> Signal: ...
    @overload
    def apply(self, x: ArrayLike) -> Array: ...
    def apply(self, x: ArrayLike | Signal) -> Array | Signal:
        """The output for `x` from rest. The state that `process` keeps is left alone.

        Parameters
        ----------
        x
            Samples shaped ``(frames,)`` or ``(frames, channels)``, or a Signal at the filter's
            rate.

        Returns
        -------
        Array or Signal
            As long as `x`. A Signal gives a Signal.

        See Also
        --------
        scipy.signal.lfilter : Always in the transposed form.

        Examples
        --------
        >>> from dsplab import Filter
        >>> from dsplab.structures import realize
        >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
        >>> r.apply([1, 0, 0]).tolist()
        [1.0, 0.5, 0.25]
        """
        samples = samples_of(x, fs=self._fs)
        return like(x, self._run(samples, self._at_rest(samples), 0)[0])

    @overload
    def process(self, block: Signal) -> Signal: ...
    @overload
    def process(self, block: ArrayLike) -> Array: ...
    def process(self, block: ArrayLike | Signal) -> Array | Signal:
        """The output for the next block. Any split into blocks gives exactly the same output.

        A block may be empty. An output that overflows raises `ValueError` and leaves the state as
        it was.

        Parameters
        ----------
        block
            Like `x` of `apply`, with the channels of the blocks before it.

        Returns
        -------
        Array or Signal
            As long as `block`. A Signal gives a Signal.

        See Also
        --------
        scipy.signal.lfilter : Leaves the state to its caller, as ``zi``.

        Examples
        --------
        >>> from dsplab import Filter
        >>> from dsplab.structures import realize
        >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
        >>> r.process([1, 0]).tolist(), r.process([0]).tolist()
        ([1.0, 0.5], [0.25])
        """
        samples = next_block(block, self._frame, fs=self._fs)
        if len(samples) == 0:
            return samples
        memory = self._at_rest(samples, "block") if self._memory is None else self._memory.copy()
        y, _ = self._run(samples, memory, self._time)
        self._memory, self._frame = memory, samples.shape[1:]
        self._time += len(samples)
        return like(block, y)

    def step(self, sample: float) -> Step:
        """Process one sample, and show every register.

        Parameters
        ----------
        sample
            The next input value. The state is shared with `process`.

        Returns
        -------
        Step
            The output, and copies of the registers.

        Examples
        --------
        >>> from dsplab import Filter
        >>> from dsplab.structures import realize
        >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
        >>> r.step(1).output, r.step(0).output
        (1.0, 0.5)
        """
        output = float(self.process([check.number("sample", sample)])[0])
        assert self._memory is not None
        cells = np.split(self._memory[0].copy(), self._program.starts[1:])
        memory = dict(zip(self._program.signals, cells, strict=True))
        pointers = {
            name: (1 - self._time) % len(line) if self._circular else 0
            for name, line in memory.items()
        }
        registers = {name: np.roll(line, -pointers[name]) for name, line in memory.items()}
        return Step(output, registers, memory, pointers)

    def reset(self) -> None:
        """Empty every delay.

        Examples
        --------
        >>> from dsplab import Filter
        >>> from dsplab.structures import realize
        >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
        >>> r.step(1).output
        1.0
        >>> r.reset()
        >>> r.step(0).output
        0.0
        """
        self._memory, self._frame, self._time = None, None, 0

    def draw(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the block diagram, of up to 100 multipliers.

        Parameters
        ----------
        ax
            The axes to draw on; by default those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes drawn on.

        Examples
        --------
        >>> from matplotlib.figure import Figure
        >>> from dsplab import Filter
        >>> from dsplab.structures import realize
        >>> r = realize(Filter.from_ba(1, [1, -0.5]), "canonical")
        >>> ax = r.draw(Figure().subplots())
        """
        from dsplab.structures._drawing import draw

        return draw(self._layout, ax)

    def _at_rest(self, samples: Array, name: str = "x") -> Array:
        channels, cells = samples.size // len(samples), int(self._program.sizes.sum())
        if channels * cells > _MOST_CELLS:
            raise ValueError(
                f"{name} has too many channels ({channels}); shape it (frames, channels)"
            )
        return np.zeros((channels, cells))

    def _run(self, samples: Array, memory: Array, time: int) -> tuple[Array, int]:
        """The output, and how many values did not fit their word. Updates `memory`."""
        columns = samples.reshape(len(samples), -1).T
        runs = [
            self._run_channel(np.require(column, requirements=["C", "W"]), cells, time)
            for column, cells in zip(columns, memory, strict=True)
        ]
        y = runs[0][0] if samples.ndim == 1 else np.column_stack([run[0] for run in runs])
        return y, sum(run[1] for run in runs)

    def _run_channel(self, x: Array, memory: Array, time: int) -> tuple[Array, int]:
        y = self._program.run(x, memory, time, self._circular)
        if not (np.isfinite(y).all() and np.isfinite(memory).all()):
            why = (
                "the input is too large"
                if self.filter.is_stable
                else "this realization is unstable"
            )
            raise ValueError(f"the output overflows because {why}")
        return y, 0

    def __repr__(self) -> str:
        return f"Realization({self._structure!r}, {self.cost})"


def layout_of(realization: Realization) -> Layout:
    """The blocks that a realization is made of."""
    return realization._layout


def signal_names(realization: Realization) -> list[str]:
    """The keys of the dictionaries in each of its steps."""
    return list(realization._program.signals)


def _equation(each: Sum) -> str:
    text = ""
    for gain, source, delay in each.terms:
        sign = (" - " if text else "-") if gain < 0 else (" + " if text else "")
        factor = "" if abs(gain) == 1 else f"{abs(gain):.5g} "
        text += f"{sign}{factor}{source}[n{-delay or ''}]"
    return f"{each.name}[n] = {text or 0}"


def realize(
    h: Filter,
    structure: str,
    *,
    section: str = "canonical",
    buffer: str = "linear",
    radius: float = 1,
) -> Realization:
    """The real filter `h` in one `structure`, at rest, computing with 64-bit floats.

    For any filter:

    - ``"direct1"``: separate delay lines for input and output.
    - ``"canonical"``: direct form II, with one shared delay line.
    - ``"transposed"``: direct form II reversed, as in SciPy.
    - ``"cascade"``: the rows of ``h.sos`` in series.
    - ``"parallel"``: real partial fractions side by side.

    For FIR filters:

    - ``"direct"``: the tapped delay line.
    - ``"linear_phase"``: mirrored taps share a multiplier.
    - ``"linear_phase_cascade"``: such sections of order 1, 2 and 4, in series.
    - ``"frequency_sampling"``: a comb, then a resonator for each DFT value of the taps that is
      not zero. A `radius` r below 1 draws the comb's zeros and the resonators' poles inside the
      unit circle, which turns the taps into ``h[n] * r**n``.

    Parameters
    ----------
    h
        A real filter. The order is limited to 512 where it is split into parts, and otherwise to
        65,535.
    structure
        One of the names above.
    section
        The form of each section or branch: "direct1", "canonical" or "transposed".
    buffer
        "linear" (samples move) or "circular" (a pointer moves). The output is the same.
    radius
        Above 0 and at most 1; for "frequency_sampling" only.

    Returns
    -------
    Realization
        At rest.

    See Also
    --------
    scipy.signal.sosfilt : A cascade of transposed sections, whose registers are not named.

    Examples
    --------
    >>> from dsplab import Filter
    >>> from dsplab.structures import realize
    >>> h = Filter.from_ba([2, 3, 4], [1, -0.5, 0.25])
    >>> [realize(h, form).cost.delays for form in ("direct1", "canonical")]
    [4, 2]
    """
    layout = lay_out(filter_argument(h), structure, section, radius)
    exact = h if structure == "parallel" else None
    if structure == "frequency_sampling":
        taps = h.ba[0]
        exact = Filter.from_ba(taps * float(radius) ** np.arange(len(taps)), fs=h.fs)
    return Realization(layout, structure, h.fs, buffer, exact)
