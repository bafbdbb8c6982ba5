"""Lets a test try every structure that a filter can have."""

from dsplab.structures._forms import STRUCTURES, obstacle


def structures_for(h):
    return [name for name in STRUCTURES if not obstacle(h, name)]
