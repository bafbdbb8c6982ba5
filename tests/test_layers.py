"""The package keeps to the layers of docs/architecture.md, and each part to its own secrets."""

import ast
import graphlib
import os
import re
import shutil
import subprocess
import sys
import tomllib
from collections import defaultdict

import grimp
import pytest

from tools.site import ROOT

SETTINGS = ROOT / "pyproject.toml"
# Public in their own libraries, in spite of the underscore.
FOREIGN = {"_asdict", "_fields", "_getframe", "_replace", "_repr_mimebundle_"}


def lint_imports(root):
    """import-linter's exit status and report, for the package in `root`."""
    program = "from importlinter.cli import lint_imports_command; lint_imports_command()"
    done = subprocess.run(
        [sys.executable, "-c", program, "--config", str(SETTINGS), "--no-cache"],
        cwd=root,
        env=os.environ | {"PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    return done.returncode, " ".join((done.stdout + done.stderr).split())


def test_the_contracts_are_kept():
    status, report = lint_imports(ROOT)
    assert status == 0 and "2 kept, 0 broken" in report, report


def test_the_contracts_catch_hidden_imports_and_unlisted_modules(tmp_path):
    package = tmp_path / "dsplab"
    shutil.copytree(ROOT / "dsplab", package, ignore=shutil.ignore_patterns("data", "__pycache__"))
    additions = {
        "placement.py": "def draw():\n    import dsplab.plot",
        "design/fir/_one.py": "if TYPE_CHECKING:\n    import dsplab.design.fir._other",
        "design/fir/_other.py": "import dsplab.design.fir._one",
        "stray.py": "",
    }
    for name, text in additions.items():
        with (package / name).open("a", encoding="utf-8") as file:
            print(text, file=file)
    status, report = lint_imports(tmp_path)
    assert status == 1 and "0 kept, 2 broken" in report, report
    assert "dsplab.placement is not allowed to import dsplab.plot" in report
    assert "dsplab.stray" in report
    assert "._one" in report and "._other" in report


def test_no_cycle_passes_through_a_packages_own_init():
    """import-linter compares only siblings."""
    graph = grimp.build_graph("dsplab", cache_dir=None)
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > 100


def test_the_contract_has_the_rows_of_the_document():
    contracts = tomllib.loads(SETTINGS.read_text(encoding="utf-8"))["tool"]["importlinter"]
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    section = text.split("\n## The package\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\|[\w ]*\| (`.*?`) \|", section, re.M)
    listed = [" | ".join(re.findall(r"`(\w+)`", row)) for row in rows]
    assert listed == contracts["contracts"][0]["layers"]


def is_private(name):
    return re.fullmatch(r"_[a-zA-Z]\w*", name) is not None and name not in FOREIGN


def defined(tree):
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                yield name
            case ast.Name(id=name, ctx=ast.Store()):
                yield name
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                yield name


def reached(tree):
    """Each name taken from another object, and the words of that object's type, if declared."""
    for scope in ast.walk(tree):
        if not isinstance(scope, ast.Module | ast.FunctionDef):
            continue
        arguments = ast.walk(scope.args) if isinstance(scope, ast.FunctionDef) else ()
        types = {a.arg: a.annotation for a in arguments if isinstance(a, ast.arg) and a.annotation}
        for node in ast.walk(scope):
            match node:
                case ast.Attribute(value=owner, attr=name) | ast.Call(
                    ast.Name("getattr" | "hasattr"), [owner, ast.Constant(name), *_]
                ) if ast.unparse(owner) not in ("self", "cls", "super()"):
                    kind = types.get(ast.unparse(owner), owner)
                    yield name, set(re.findall(r"\w+", ast.unparse(kind)))


def trespasses(sources):
    """The private names that one part of the package takes from another, given text by path."""
    trees = {path: ast.parse(text) for path, text in sources.items()}
    part_of = {path: re.split(r"[/.]", path)[0] for path in sources}
    modules = {f"dsplab/{p}".removesuffix(".py").removesuffix("/__init__") for p in sources}
    names, classes, found = defaultdict(set), defaultdict(set), set()
    for path, tree in trees.items():
        names[part_of[path]] |= set(defined(tree))
        classes[part_of[path]] |= {n.name for n in tree.body if isinstance(n, ast.ClassDef)}
    for path, tree in trees.items():
        part, imported = part_of[path], set()
        for node in ast.walk(tree):
            if isinstance(node, ast.ImportFrom) and node.module.split(".")[0] == "dsplab":
                source = node.module.replace(".", "/")
                if source.split("/")[1:2] != [part]:
                    imported |= {a.name for a in node.names if f"{source}/{a.name}" not in modules}
        found |= {(path, name) for name in imported if is_private(name)}
        # Two parts may both have a `_fs`, so the owner's declared type is looked at too.
        theirs = imported & set().union(*classes.values())
        for name, kind in reached(tree):
            if is_private(name) and (name not in names[part] or kind & theirs):
                found.add((path, name))
    return sorted(found)


def test_no_part_reaches_for_anothers_private_names():
    package = ROOT / "dsplab"
    sources = {
        path.relative_to(package).as_posix(): path.read_text(encoding="utf-8")
        for path in package.rglob("*.py")
    }
    assert trespasses(sources) == []


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("def count(h): return len(h._stages)", "_stages"),
        ("def count(h): return getattr(h, '_stages')", "_stages"),
        ("from dsplab.low import _helper", "_helper"),
        ("from dsplab.low import Filter\n_fs = 1\ndef rate(h: Filter): return h._fs", "_fs"),
    ],
)
def test_a_trespass_is_found(text, name):
    low = "class Filter:\n _stages = _fs = 0\ndef _helper(h): return h._stages"
    assert trespasses({"low.py": low, "high/user.py": text}) == [("high/user.py", name)]
