"""Controls. Each is a finite list of values, so that it can be recorded and swept."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from dsplab import _checks as check

_MAX_VALUES = 5001
SiteGrid = int | Iterable[Any] | None


def _plain(value: object) -> object:
    return value.item() if isinstance(value, np.generic) else value


def _text(value: Any, unit: str = "") -> str:
    shown = f"{value:.7g}".replace("-", "−") if isinstance(value, numbers.Real) else str(value)
    return f"{shown}{'' if unit in ('°', 'π', '×') else ' '}{unit}".rstrip()


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, numbers.Real) and isinstance(b, numbers.Real):
        return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-15)
    return a is b or bool(np.array_equal(a, b))


class Control:
    """What every control has: `values`, their `texts`, and a starting `value`."""

    kind = "slider"

    def __init__(
        self,
        values: Iterable[Any],
        value: Any,
        label: str | None,
        site: SiteGrid = None,
        unit: str = "",
        texts: Sequence[str] | None = None,
    ) -> None:
        self.values: list[Any] = [_plain(v) for v in values]
        if not 2 <= len(self.values) <= _MAX_VALUES:
            raise ValueError(f"a control needs 2 to {_MAX_VALUES} values, not {len(self.values)}")
        self.texts = list(texts or (_text(v, unit) for v in self.values))
        if len(set(self.texts)) < len(self.texts):
            raise ValueError(f"a control's values must all read differently: {self.texts!s:.200}")
        self.label = label
        self.value: Any = self.values[0] if value is None else self._accept("value", value)
        self._site = self._site_indices(site)

    def __repr__(self) -> str:
        start = self.texts[self._index("value", self.value)]
        return f"<{type(self).__name__} of {self._listed()}; starts at {start}>"

    def _listed(self) -> str:
        shown = self.texts if len(self.texts) <= 8 else [*self.texts[:3], "…", self.texts[-1]]
        return (" | " if self.kind == "numbers" else ", ").join(shown)

    def _index(self, name: str, value: Any) -> int:
        for index, candidate in enumerate(self.values):
            if _same(candidate, value):
                return index
        if isinstance(value, str) and value in self.texts:
            return self.texts.index(value)
        raise ValueError(f"{name} must be one of {self._listed()}, not {value!r}")

    def _accept(self, name: str, value: Any) -> object:
        return self.values[self._index(name, value)]

    def _site_indices(self, site: SiteGrid) -> set[int]:
        if site is None:
            return set()
        if isinstance(site, int):
            stops = np.linspace(0, len(self.values) - 1, check.integer("site", site, 2))
            return set(stops.round().astype(int).tolist())
        return {self._index("each site value", value) for value in site}


class Slider(Control):
    """A slider with even steps. Its values are integers if `start` and `step` are.

    Parameters
    ----------
    start, stop
        The lowest and highest value, 1 to 5,000 whole steps apart.
    step
        The distance between values, above 0.
    value
        Where it starts; by default the first value.
    unit
        Shown after each value.
    label
        The text beside the control; by default the argument's name.
    site
        Values that the site must include: a list, or a number of evenly spread stops.

    Examples
    --------
    >>> from dsplab.explore import Slider
    >>> Slider(0, 1, step=0.25, value=0.5, unit="V")
    <Slider of 0 V, 0.25 V, 0.5 V, 0.75 V, 1 V; starts at 0.5 V>
    """

    def __init__(
        self,
        start: float,
        stop: float,
        *,
        step: float = 1,
        value: float | None = None,
        unit: str = "",
        label: str | None = None,
        site: SiteGrid = None,
    ) -> None:
        span = check.number("stop", stop) - check.number("start", start)
        steps = span / check.positive("step", step)
        if not 1 <= round(steps) < _MAX_VALUES or abs(steps - round(steps)) > 1e-6:
            raise ValueError(
                f"stop must lie a whole number of steps (1 to {_MAX_VALUES - 1}) above start, "
                f"but {start:g} to {stop:g} by {step:g} is {steps:g}"
            )
        digits = 9 - math.floor(math.log10(step))
        # Adding 0 turns a rounded -0.0 into 0.0.
        values = [round(start + k * step, digits) + 0 for k in range(round(steps) + 1)]
        super().__init__(values, value, label, site, unit)


class LogSlider(Control):
    """A slider with ten round values (1, 1.25, 1.6, 2, …) to a decade.

    Parameters
    ----------
    start, stop
        The lowest and highest value, above 0.
    value
        Where it starts, anywhere between them; by default at `start`.
    unit
        Shown after each value.
    label
        The text beside the control; by default the argument's name.
    site
        Values that the site must include: a list, or a number of evenly spread stops.

    Examples
    --------
    >>> from dsplab.explore import LogSlider
    >>> LogSlider(100, 400).values
    [100.0, 125.0, 160.0, 200.0, 250.0, 315.0, 400.0]
    """

    _MANTISSAS = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)

    def __init__(
        self,
        start: float,
        stop: float,
        *,
        value: float | None = None,
        unit: str = "",
        label: str | None = None,
        site: SiteGrid = None,
    ) -> None:
        low = check.positive("start", start)
        high = check.between("stop", stop, low, math.inf)
        decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        values = {float(f"{m}e{decade}") for decade in decades for m in self._MANTISSAS}
        values |= {low, high}
        if value is not None:
            values.add(check.number("value", value, low, high))
        super().__init__(sorted(v for v in values if low <= v <= high), value, label, site, unit)


class ListSlider(Control):
    """A slider that stops at the values listed.

    Parameters
    ----------
    values
        From 2 to 5,001 different numbers, from left to right.
    value
        Where it starts; by default the first value.
    unit
        Shown after each value.
    label
        The text beside the control; by default the argument's name.
    site
        Values that the site must include: a list, or a number of evenly spread stops.

    Examples
    --------
    >>> from dsplab.explore import ListSlider
    >>> ListSlider([16, 64, 256], value=64)
    <ListSlider of 16, 64, 256; starts at 64>
    """

    def __init__(
        self,
        values: Iterable[float],
        *,
        value: float | None = None,
        unit: str = "",
        label: str | None = None,
        site: SiteGrid = None,
    ) -> None:
        super().__init__(values, value, label, site, unit)


class Stepper(Control):
    """Whole numbers, with buttons to step through them and to play them.

    Parameters
    ----------
    start, stop
        The first and last number, at most 5,000 apart.
    value
        Where it starts; by default the first value.
    interval
        Seconds from one step to the next while it plays, from 0.02 to 60.
    label
        The text beside the control; by default the argument's name.

    Examples
    --------
    >>> from dsplab.explore import Stepper
    >>> Stepper(0, 3).values
    [0, 1, 2, 3]
    """

    kind = "stepper"

    def __init__(
        self,
        start: int,
        stop: int,
        *,
        value: int | None = None,
        interval: float = 0.6,
        label: str | None = None,
    ) -> None:
        first = check.integer("start", start)
        last = check.integer("stop", stop, first + 1, first + _MAX_VALUES - 1)
        self.interval = check.number("interval", interval, 0.02, 60)
        super().__init__(range(first, last + 1), value, label)


class Choice(Control):
    """One of several options.

    Parameters
    ----------
    options
        Two or more values, or a mapping from the text shown to the value passed.
    value
        The option at which it starts, or that option's text. None means the first option, so
        to start at an option that is itself None, give its text: ``value="None"``.
    unit
        Shown after each value of a list.
    label
        The text beside the control; by default the argument's name.

    Examples
    --------
    >>> from dsplab.explore import Choice
    >>> Choice({"telephone": 8000, "CD": 44100}, value="CD").value
    44100
    >>> print(Choice(["peak", None], value="None").value)
    None
    """

    kind = "choice"

    def __init__(
        self,
        options: Iterable[Any] | Mapping[str, Any],
        *,
        value: object = None,
        unit: str = "",
        label: str | None = None,
    ) -> None:
        if isinstance(options, Mapping):
            super().__init__(options.values(), value, label, texts=[str(key) for key in options])
        else:
            super().__init__(options, value, label, unit=unit)


class Switch(Control):
    """On or off, passed as True or False.

    Parameters
    ----------
    value
        Whether it starts on.
    label
        The text beside the control; by default the argument's name.

    Examples
    --------
    >>> from dsplab.explore import Switch
    >>> Switch(True, label="dither")
    <Switch of off, on; starts at on>
    """

    kind = "switch"

    def __init__(self, value: bool = False, *, label: str | None = None) -> None:
        super().__init__([False, True], value, label, texts=["off", "on"])


class Numbers(Control):
    """A typed list of numbers, each within ±1e9, passed as a tuple of floats.

    Parameters
    ----------
    examples
        Two or more lists. It starts at the first, and the site, which has no kernel, offers
        them all.
    most
        The longest list allowed.
    label
        The text beside the control; by default the argument's name.

    Examples
    --------
    >>> from dsplab.explore import Numbers
    >>> Numbers([[1, -1], [1, 2, 1]]).value
    (1.0, -1.0)
    """

    kind = "numbers"

    def __init__(
        self, examples: Iterable[Sequence[float]], *, most: int = 12, label: str | None = None
    ) -> None:
        self.most = check.integer("most", most, 1)
        values = [self._accept("each example", example) for example in examples]
        super().__init__(values, None, label, texts=[numbers_text(v) for v in values])

    def _accept(self, name: str, value: Any) -> tuple[float, ...]:
        if isinstance(value, str):
            words = re.split(r"[,;\s]+", value.replace("−", "-").strip("[](),; "))
            try:
                value = [float(word) for word in words]
            except ValueError:
                raise ValueError(f"{name} must be numbers such as 1, -0.5, not {value!r}") from None
        typed = check.vector(name, value)
        if len(typed) > self.most or np.abs(typed).max() > 1e9:
            raise ValueError(f"{name} takes at most {self.most} numbers, each within ±1e9")
        return tuple(typed.tolist())


def numbers_text(values: Iterable[float]) -> str:
    """A list of numbers as the reader would type it."""
    return ", ".join(f"{value:.12g}" for value in values)
