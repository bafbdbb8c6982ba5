"""Interactive figures: a function from control values to a scene, shown anywhere."""

from types import ModuleType

from dsplab import _lazy
from dsplab.explore._controls import (
    Choice,
    ListSlider,
    LogSlider,
    Numbers,
    Slider,
    Stepper,
    Switch,
)
from dsplab.explore._explorer import Explorer, explore, listen, show
from dsplab.explore._panel import Panel
from dsplab.explore._recipe import Recipe, through
from dsplab.explore._scene import Scene
from dsplab.explore._sound import Muted

__all__ = [
    "Choice",
    "Explorer",
    "ListSlider",
    "LogSlider",
    "Muted",
    "Numbers",
    "Panel",
    "Recipe",
    "Scene",
    "Slider",
    "Stepper",
    "Switch",
    "explore",
    "listen",
    "show",
    "through",
]


def __getattr__(name: str) -> ModuleType:
    return _lazy.submodule(__name__, name)
