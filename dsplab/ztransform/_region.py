"""Regions of convergence."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter._latex import number

SAME_RADIUS = 1e-10  # relative


class Region(NamedTuple):
    """The ring ``inner < |z| < outer``. The outer radius may be infinite."""

    inner: float
    outer: float

    def contains(self, z: ArrayLike) -> Any:
        """Whether each `z` lies inside; a point within rounding of an edge does not."""
        size = np.abs(check.array("z", z, allow_complex=True))
        return (size > self.inner * (1 + SAME_RADIUS)) & (size < self.outer * (1 - SAME_RADIUS))

    def __str__(self) -> str:
        return self._inequality(lambda radius: f"{radius:.6g}")

    def _inequality(self, text: Any = number) -> str:
        if self.outer == math.inf:
            return f"|z| > {text(self.inner)}"
        return f"{f'{text(self.inner)} < ' if self.inner else ''}|z| < {text(self.outer)}"


def rings(poles: Array) -> list[Region]:
    """Every ring that the poles (none at the origin) leave free, from the origin outwards."""
    radii = np.sort(np.abs(poles))
    radii[np.abs(radii - 1) <= SAME_RADIUS] = 1
    edges = zip([0.0, *radii.tolist()], [*radii.tolist(), math.inf], strict=True)
    return [Region(inner, outer) for inner, outer in edges if outer > inner * (1 + 4 * SAME_RADIUS)]


def chosen(options: list[Region], roc: Any) -> Region:
    """The one of `options` that a `roc` argument names."""
    if isinstance(roc, str):
        if check.one_of("roc", roc, ("right", "left", "stable")) != "stable":
            return options[-1 if roc == "right" else 0]
        radius = 1.0
    elif isinstance(roc, tuple) and len(roc) == 2:
        inner = check.number("the inner radius of roc", roc[0], 0)
        if roc[1] != math.inf:
            check.between("the outer radius of roc", roc[1], inner, math.inf)
        for region in options:
            if region.inner <= inner * (1 + SAME_RADIUS) < roc[1] <= region.outer * (1 + 1e-9):
                return region
        raise ValueError(f"roc={tuple(roc)} holds a pole; the regions are {_listed(options)}")
    else:
        radius = check.positive("roc", roc)
    for region in options:
        if region.contains(radius):
            return region
    raise ValueError(
        f"roc={roc!r} names no region, because a pole lies on |z| = {radius:g}; "
        f"the regions are {_listed(options)}"
    )


def _listed(options: list[Region]) -> str:
    return ", ".join(map(str, options[:6])) + (", …" if len(options) > 6 else "")
