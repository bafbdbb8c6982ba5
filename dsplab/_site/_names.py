"""What the reference knows of the public names: where each is written, and who uses it."""

import ast
import functools
import inspect
import json
import pkgutil
import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import dsplab

PACKAGE = Path(dsplab.__file__).parent


@functools.cache
def public() -> dict[str, dict[str, Any]]:
    """Each public module's exports, by name."""
    found = [m.name for m in pkgutil.walk_packages(dsplab.__path__, "dsplab.")]
    modules = [pkgutil.resolve_name(name) for name in ["dsplab", *found] if "._" not in name]
    return {m.__name__: {name: getattr(m, name) for name in sorted(m.__all__)} for m in modules}


def summary(value: Any) -> str:
    """The first sentence of a docstring."""
    paragraph = " ".join((inspect.getdoc(value) or "").split("\n\n")[0].split())
    return re.split(r"(?<=\.) (?=[A-Z`])", paragraph)[0]


def _written(value: Any) -> Callable[..., object]:
    """The function or class behind a property or a decorator."""
    if isinstance(value, functools.cached_property):
        return value.func
    return inspect.unwrap(getattr(value, "fget", value))


def source_file(value: Any) -> Path | None:
    """The file that defines `value`, if it is one of ours."""
    try:
        file = Path(inspect.getfile(_written(value)))
    except TypeError:
        return None
    return file if file.is_relative_to(PACKAGE) else None


@functools.cache
def _lines(written: Any) -> tuple[list[str], int]:
    return inspect.getsourcelines(written)


def first_line(value: Any) -> int:
    """Where in its file the definition of `value` starts."""
    return _lines(_written(value))[1]


def _annotations(value: Any) -> dict[str, str]:
    """Types as they are written: once evaluated, ``ArrayLike`` fills five lines."""
    if inspect.isclass(value) and source_file(value.__init__):
        value = value.__init__
    node: Any = ast.parse(textwrap.dedent("".join(_lines(_written(value))[0]))).body[0]
    found: dict[str, ast.expr | None]
    if isinstance(node, ast.ClassDef):
        found = {ast.unparse(n.target): n.annotation for n in node.body if type(n) is ast.AnnAssign}
    else:
        found = {n.arg: n.annotation for n in ast.walk(node.args) if isinstance(n, ast.arg)}
        found["return"] = node.returns
    return {
        name: str(kind.value) if isinstance(kind, ast.Constant) else ast.unparse(kind)
        for name, kind in found.items()
        if kind is not None
    }


class _Text(str):
    def __repr__(self) -> str:
        return self


def signature(value: Any) -> tuple[str, str | None]:
    """The arguments of a function or class with their types, and the type returned."""
    types = _annotations(value)
    arguments = [
        p.replace(annotation=_Text(types[p.name]) if p.name in types else p.empty)
        for p in inspect.signature(value).parameters.values()
        if p.name != "self"
    ]
    returned = None if inspect.isclass(value) else types.get("return")
    return str(inspect.Signature(arguments)), returned


def names_in(code: str) -> Iterator[str]:
    """The dotted name of everything that `code` reaches through an import."""
    nodes = list(ast.walk(ast.parse(code)))
    imported: dict[str, str] = {}
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            imported |= {a.asname or a.name: f"{node.module}.{a.name}" for a in node.names}
        elif isinstance(node, ast.Import):
            for alias in node.names:
                name = alias.name if alias.asname else alias.name.partition(".")[0]
                imported[alias.asname or name] = name
    for node in nodes:
        if isinstance(node, ast.Name | ast.Attribute):
            head, dot, rest = ast.unparse(node).partition(".")
            if head in imported:
                yield imported[head] + dot + rest


def uses(root: Path) -> dict[int, list[tuple[str, str]]]:
    """By the `id` of each public object, the page and title of every notebook that names it."""
    from IPython.core.inputtransformer2 import TransformerManager

    objects = {f"{m}.{name}": v for m, exports in public().items() for name, v in exports.items()}
    plain_python, found = TransformerManager().transform_cell, defaultdict(list)
    for path in sorted(root.glob("book/**/*.ipynb")):
        if ".ipynb_checkpoints" in path.parts:
            continue
        cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
        texts = {
            kind: ["".join(cell["source"]) for cell in cells if cell["cell_type"] == kind]
            for kind in ("code", "markdown")
        }
        title = re.findall(r"^# (.*)", "\n".join(texts["markdown"]), re.M) or [path.stem]
        names = set(names_in("\n".join(map(plain_python, texts["code"]))))
        for key in {id(objects[name]) for name in names & objects.keys()}:
            found[key].append((path.relative_to(root).with_suffix("").as_posix(), title[0]))
    return dict(found)
