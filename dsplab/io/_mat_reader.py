"""A program that writes the numeric variables of a .mat file to standard output, as .npz."""

import io
import math
import sys

import numpy as np
from scipy.io import loadmat, whosmat

from dsplab.io import _limits

_NUMERIC = ("double", "single", "int", "uint", "logical")


def _convert(path: str) -> bytes:
    try:
        shapes = {name: shape for name, shape, kind in whosmat(path) if kind.startswith(_NUMERIC)}
    except NotImplementedError:
        sys.exit("it is in MATLAB's v7.3 format; save it again with the option -v7")
    try:
        _limits.check_values(sum(map(math.prod, shapes.values())))
    except ValueError as error:
        sys.exit(str(error))
    variables, archive = loadmat(path, variable_names=list(shapes)), io.BytesIO()
    # The prefix keeps a variable called "file" from being taken as an argument.
    np.savez(archive, **{f"v{name}": variables[name] for name in shapes})
    return archive.getvalue()


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(_convert(sys.argv[1]))
    except Exception as error:
        sys.exit(f"it is damaged, or not a MATLAB file ({error})")
