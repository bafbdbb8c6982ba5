"""Every public function, class and method can be looked up. `docs/writing.md` has the form."""

import inspect
import pkgutil
import re

import pytest

from tests.test_public_names import MODULES, NOT_CONSTRUCTED


def sections(value):
    parts = re.split(r"^([A-Z][\w ]+)\n-{3,}\n", inspect.getdoc(value) or "", flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def described(text):
    """The names in a section that have an indented description under them."""
    heads = re.findall(r"^([*\w][*\w, ]*)(?: :.*)?\n    \S", text, re.M)
    return {name.strip("* ") for head in heads for name in head.split(",")}


def public_callables(module):
    """Each with its name, and the class that a method belongs to."""
    for name in module.__all__:
        value = getattr(module, name)
        yield name, value, None
        bases = [b for b in getattr(value, "__mro__", ()) if b.__module__.startswith("dsplab")]
        for member in sorted({member for base in bases for member in vars(base)}):
            found = getattr(value, member)
            ours = (getattr(found, "__module__", None) or "").startswith("dsplab")
            if ours and member[0] != "_" and inspect.isroutine(found) and callable(found):
                yield f"{name}.{member}", found, value


def faults(name, value, owner):
    found = sections(value)
    arguments = set(inspect.signature(value).parameters) - {"self"}
    listed = described(found.get("Parameters", ""))
    if inspect.isclass(value):
        listed |= described(found.get("Attributes", "")) & arguments
    if name not in NOT_CONSTRUCTED and listed != arguments:
        yield f"{name}: Parameters is wrong about {sorted(listed ^ arguments)}"
    if not inspect.isclass(value):
        returns = inspect.signature(value).return_annotation
        if returns not in (None, "None") and not {"Returns", "Yields"} & found.keys():
            yield f"{name} has no Returns"
    shown_by_class = owner and f".{value.__name__}(" in sections(owner).get("Examples", "")
    if ">>>" not in found.get("Examples", "") and not shown_by_class:
        yield f"{name} has no example"
    for peer in re.findall(r"^([a-z]+\.[\w.]+)", found.get("See Also", ""), re.M):
        try:
            pkgutil.resolve_name(peer)
        except (ImportError, AttributeError):
            yield f"{name}: See Also names {peer}, which does not exist"


@pytest.mark.parametrize("module", MODULES)
def test_parameters_result_and_example_are_given(module):
    listed = public_callables(pkgutil.resolve_name(module))
    assert [fault for each in listed for fault in faults(*each)] == []
