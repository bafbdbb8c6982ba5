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


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _text(value: Any, unit: str = "") -> str:
    shown = f"{value:.7g}".replace("-", "−") if isinstance(value, numbers.Real) else str(value)
    return f"{shown}{'' if unit in ('°', 'π', '×') else ' '}{unit}".rstrip()


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, numbers.Real) and isinstance(b, numbers.Real):
        return math.isclose(a, b, rel_tol=1e-9, abs_tol=1e-15)
    return a is b or bool(np.array_equal(a, b))


class Control:
    """What every control has: `values`, their `texts`, a starting `value` and a site grid."""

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
        self.values = [_plain(v) for v in values]
        if not 2 <= len(self.values) <= _MAX_VALUES:
            raise ValueError(f"a control needs 2 to {_MAX_VALUES} values, not {len(self.values)}")
        self.texts = list(texts or (_text(v, unit) for v in self.values))
        if len(set(self.texts)) < len(self.texts):
            raise ValueError(f"a control's values must all read differently: {self.texts!s:.200}")
        self.label = label
        self.value = self.values[0] if value is None else self._accept("value", value)
        self._site = self._site_indices(site)

    def _index(self, name: str, value: Any) -> int:
        for index, candidate in enumerate(self.values):
            if _same(candidate, value):
                return index
        if isinstance(value, str) and value in self.texts:
            return self.texts.index(value)
        shown = self.texts if len(self.texts) <= 8 else [*self.texts[:3], "…", self.texts[-1]]
        raise ValueError(f"{name} must be one of {', '.join(shown)}, not {value!r}")

    def _accept(self, name: str, value: Any) -> Any:
        return self.values[self._index(name, value)]

    def _site_indices(self, site: SiteGrid) -> set[int]:
        count = len(self.values)
        if site is None:
            return set(range(count))
        if isinstance(site, int):
            stops = np.linspace(0, count - 1, check.integer("site", site, 2))
            return set(stops.round().astype(int).tolist())
        indices = {self._index("each site value", value) for value in site}
        if len(indices) < 2:
            raise ValueError("site must list at least two values, or the control would be dead")
        return indices


class Slider(Control):
    """Even steps from `start` to `stop`, both included; integers if `start` and `step` are.

    `site` coarsens the grid that the site records: a number of evenly spread stops, or a list
    of values. The starting value and the presets' values are always added to it.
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
    """Ten round values (1, 1.25, 1.6, 2, …) a decade from `start` to `stop`.

    For `site`, see `Slider`.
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
    """A slider that stops at the listed `values`. For `site`, see `Slider`."""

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
    """Whole numbers from `start` to `stop` with step and play buttons; `interval` is in seconds."""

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
    """One of `options`: a list of values, or a mapping from the text shown to the value passed."""

    kind = "choice"

    def __init__(
        self,
        options: Iterable[Any] | Mapping[str, Any],
        *,
        value: Any = None,
        unit: str = "",
        label: str | None = None,
    ) -> None:
        if isinstance(options, Mapping):
            super().__init__(options.values(), value, label, texts=[str(key) for key in options])
        else:
            super().__init__(options, value, label, unit=unit)


class Switch(Control):
    """On or off."""

    kind = "switch"

    def __init__(self, value: bool = False, *, label: str | None = None) -> None:
        super().__init__([False, True], value, label, texts=["off", "on"])


class Numbers(Control):
    """A typed list of up to `most` numbers, passed as a tuple of floats.

    It starts at the first of `examples`. The site, which has no kernel, offers the examples.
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
