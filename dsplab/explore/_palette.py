"""One colour per role, in a light and a dark theme; the hues follow Okabe and Ito."""

Role = str | int

_NAMED = {
    "input": ("#0072b2", "#56b4e9"),
    "output": ("#c44e00", "#ff9147"),
    "error": ("#b04a8f", "#e598cb"),
    "spec": ("#00805e", "#3fcfa3"),
    "filter": ("#54359c", "#b7a2ff"),
    "samples": ("#22262b", "#eceff2"),
    "guide": ("#6f767e", "#9aa2ab"),
}
_SERIES = [
    *(_NAMED[role] for role in ("input", "output", "spec", "error", "filter")),
    ("#947000", "#ecd94c"),
    ("#2b8fa6", "#9be3f0"),
    ("#7a4a2b", "#c9a185"),
]
COLOURS = _NAMED | {f"series{index}": pair for index, pair in enumerate(_SERIES)}


def colour_name(role: Role) -> str:
    """The key in COLOURS of a named role, or of a number in a family of curves."""
    if role in _NAMED:
        return str(role)
    if isinstance(role, str) or not hasattr(role, "__index__"):
        raise ValueError(f"role must be a whole number or one of {', '.join(_NAMED)}, not {role!r}")
    return f"series{role % len(_SERIES)}"


def light(role: Role) -> str:
    """The colour of a role on white."""
    return COLOURS[colour_name(role)][0]


def css() -> str:
    """The palette as CSS variables that follow JupyterLab's and the site's theme."""
    day, night = ("".join(f"--dsp-{k}:{v[i]};" for k, v in COLOURS.items()) for i in (0, 1))
    dark = 'html[data-theme="dark"],body[data-jp-theme-light="false"]'
    return f":root{{{day}--dsp-paper:#fff}}\n{dark}{{{night}--dsp-paper:#14181e}}\n"
