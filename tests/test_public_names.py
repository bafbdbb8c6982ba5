"""public_names.txt lists what the package promises: every public name, with its signature.

After adding a name or an optional argument, rewrite the list with
``python tests/test_public_names.py``. Nothing that a release has listed may go or change.
"""

import ast
import inspect
import pkgutil
import subprocess
import sys
from pathlib import Path

import pytest

import dsplab
from dsplab._filter import Term
from dsplab._filter._stream import FilterStream
from dsplab._spec import Report

LIST = Path(__file__).with_name("public_names.txt")
PACKAGE = Path(dsplab.__file__).parent
MODULES = ["dsplab"] + [
    m.name for m in pkgutil.walk_packages(dsplab.__path__, "dsplab.") if "._" not in m.name
]
# Results whose fields are promised, though their classes are not exported.
RESULTS = {
    "dsplab.Filter.partial_fractions().terms[k]": Term,
    "dsplab.Filter.stream()": FilterStream,
    "dsplab.Spec.check()": Report,
}
# Only the package calls these constructors, and only its renderers read these parts of a control.
NOT_CONSTRUCTED = {"Effect", "Explorer", "Filter", "Plan", "Realization"}
CONTROL_PARTS = {"interval", "kind", "label", "most", "texts"}


def own(value):
    """Whether `value` is a function written in the package, and not a generated one."""
    code = getattr(inspect.unwrap(value), "__code__", None)
    return code is not None and Path(code.co_filename).is_relative_to(PACKAGE)


def arguments(function):
    """The signature, without annotations or self. Floats are cut, to read alike everywhere."""

    def bare(p):
        default = float(f"{p.default:.10g}") if isinstance(p.default, float) else p.default
        return p.replace(annotation=p.empty, default=default)

    listed = list(inspect.signature(function).parameters.values())
    return str(inspect.Signature([bare(p) for p in listed if p.name != "self"]))


def member_names(cls):
    names = set()
    for base in (base for base in cls.__mro__ if base.__module__.startswith("dsplab")):
        names |= {*vars(base), *inspect.get_annotations(base)}
        names |= {
            node.attr
            for node in ast.walk(ast.parse(inspect.getsource(base)))
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) == "self"
            if isinstance(node.ctx, ast.Store)
        }
    return names - CONTROL_PARTS if cls.__module__ == "dsplab.explore._controls" else names


def members(path, cls):
    for name in sorted(member_names(cls) - {"__init__", "__post_init__", "__repr__", "__str__"}):
        value = getattr(cls, name, None)
        if name.startswith("__") and own(value):
            yield f"{path}.{name}"
        elif not name.startswith("_"):
            yield f"{path}.{name}{arguments(value) if own(value) else ''}"


def surface():
    for module in MODULES:
        for name in sorted(pkgutil.resolve_name(module).__all__):
            path, value = f"{module}.{name}", pkgutil.resolve_name(f"{module}:{name}")
            if not inspect.isclass(value):
                yield path + arguments(value)
                continue
            constructor = value.__init__ if own(value.__init__) else value
            yield path + ("" if name in NOT_CONSTRUCTED else arguments(constructor))
            yield from members(path, value)
    for path, cls in RESULTS.items():
        yield from members(path, cls)


def test_the_public_names_are_those_listed():
    listed, found = set(LIST.read_text(encoding="utf-8").splitlines()), set(surface())
    assert sorted(listed - found) == [], "these promised names are gone or have changed"
    assert sorted(found - listed) == [], "new public names: make them private, or list them"


@pytest.mark.parametrize("name", MODULES)
def test_a_public_module_defines_nothing_that_only_looks_public(name):
    module, defined = pkgutil.resolve_name(name), set()
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.add(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            defined |= {n.id for t in targets for n in ast.walk(t) if isinstance(n, ast.Name)}
    assert {each for each in defined if not each.startswith("_")} <= set(module.__all__)


def test_every_public_module_is_an_attribute_after_a_bare_import():
    # One module may have imported the next, so each is taken off its parent before it is asked for.
    program = f"""
import sys, dsplab
for name in {MODULES[1:]}:
    parent, _, child = name.rpartition(".")
    vars(eval(parent)).pop(child, None)
    assert eval(name) is sys.modules[name], name
"""
    subprocess.run([sys.executable, "-c", program], check=True, cwd=PACKAGE.parent)


if __name__ == "__main__":
    LIST.write_text("".join(f"{line}\n" for line in surface()), encoding="utf-8")
