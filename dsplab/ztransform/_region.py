"""Regions of convergence."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsplab import _checks as check
from dsplab._checks import Array
from dsplab._filter._latex import number

SAME_RADIUS = 1e-10  # relative


class Region(NamedTuple):
    """The ring ``inner < |z| < outer``.

    Attributes
    ----------
    inner
        The inner radius, 0 or more.
    outer
        The outer radius, which may be infinite.

    Examples
    --------
    >>> from dsplab.ztransform import Region
    >>> print(Region(0.5, 2))
    0.5 < |z| < 2
    >>> Region(0.5, 2).contains([1j, 2]).tolist()
    [True, False]
    """

    inner: float
    outer: float

    def contains(self, z: ArrayLike) -> Array:
        """Whether each `z` lies inside; a point within rounding of an edge does not.

        Parameters
        ----------
        z
            Complex points, of any shape.

        Returns
        -------
        Array
            Booleans shaped like `z`.
        """
        size = np.abs(check.array("z", z, allow_complex=True))
        return (size > self.inner * (1 + SAME_RADIUS)) & (size < self.outer * (1 - SAME_RADIUS))

    def __str__(self) -> str:
        return self._inequality(self._radius)

    def _radius(self, radius: float) -> str:
        """Six digits, or more if it would then read as 1 or as the other radius."""
        others = {1, self.inner, self.outer} - {radius}
        alike = any(f"{radius:.6g}" == f"{other:.6g}" for other in others)
        return f"{radius:.{12 if alike else 6}g}"

    def _inequality(self, text: Callable[[float], str] = number) -> str:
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
        f"roc={roc!r} names no region, because a pole lies on |z| = {radius:.12g}; "
        f"the regions are {_listed(options)}"
    )


def _listed(options: list[Region]) -> str:
    return ", ".join(map(str, options[:6])) + (", …" if len(options) > 6 else "")
