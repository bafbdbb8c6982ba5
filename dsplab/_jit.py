"""Per-sample loops, compiled on first use."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_helpers: list[Callable[..., Any]] = []


def inlined(function: F) -> F:
    """Let `compiled` loops call this function. Keep both in one file: the cache is per file."""
    _helpers.append(function)
    return function


def compiled(function: F) -> F:
    """Compile with numba at the first call, cached on disk; plain Python without numba."""

    @functools.cache
    def implementation() -> Callable[..., Any]:
        try:
            import numba
            from numba.extending import register_jitable
        except ImportError:
            return function
        while _helpers:
            register_jitable(_helpers.pop())
        try:
            return numba.njit(cache=True, nogil=True)(function)
        except RuntimeError:  # no writable folder for the cache
            return numba.njit(nogil=True)(function)

    @functools.wraps(function)
    def call(*args: object) -> object:
        return implementation()(*args)

    return cast(F, call)
