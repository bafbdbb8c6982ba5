"""Joins ES modules into one script, without Node.

A page opened from disk cannot load modules, and anywidget takes one string. These forms are joined,
each at the start of a line, and any other is refused:

    import { a, b as c } from "./relative.js";
    import "./relative.js";
    export function f    (also async function, class and const)
    export default       (in the entry point only)
"""

import re
from pathlib import Path

_NAME = r"[A-Za-z_$][\w$]*"
_COMMENT = re.compile(r"^[ \t]*(?://[^\n]*|/\*.*?\*/)", re.M | re.S)
_IMPORT = re.compile(r'^import (?:\{([^{}]*)\} from )?"(\.\.?/[^"\n]+\.js)";', re.M)
_BINDING = re.compile(rf"({_NAME})(?:\s+as\s+({_NAME}))?")
_EXPORT = re.compile(rf"^export (?=(?:(?:async )?function|class|const) ({_NAME}))", re.M)
_DEFAULT = re.compile(r"^export default (?!(?:async|function|class)\b)", re.M)
_STRING_OR_REMARK = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|\s//.*""")
_KEYWORD = re.compile(r"(?<![\w$.])(?:import|export)(?![\w$:])")


def join(entry: Path) -> str:
    """The module `entry` and all that it imports, each run once, in order, in its own scope.

    The result is a module if `entry` has a default export, and otherwise a plain script.
    """
    entry = entry.resolve()
    modules: dict[Path, tuple[str, list[str]]] = {}
    parts: list[str] = []

    def add(path: Path, importers: tuple[Path, ...]) -> tuple[str, list[str]]:
        """Add a module after its imports; returns its variable and the names that it exports."""
        if path in modules:
            return modules[path]
        if path in importers:
            circle = " → ".join(each.name for each in (*importers[importers.index(path) :], path))
            raise ValueError(f"modules import each other: {circle}")

        def link(statement: re.Match[str]) -> str:
            source = (path.parent / statement[2]).resolve()
            if not source.is_file():
                raise ValueError(f"{path} imports {statement[2]}, which does not exist")
            variable, exported = add(source, (*importers, path))
            bindings = []
            for text in filter(None, map(str.strip, (statement[1] or "").split(","))):
                binding = _BINDING.fullmatch(text)
                if not binding or binding[1] not in exported:
                    raise ValueError(f"{path} imports {text}, which {source.name} does not export")
                bindings.append(": ".join(filter(None, binding.groups())))
            return f"const {{ {', '.join(bindings)} }} = {variable};" if bindings else ""

        code = _COMMENT.sub("", path.read_text(encoding="utf-8"))
        names = _EXPORT.findall(code)
        code = _EXPORT.sub("", code)
        if path == entry and _DEFAULT.search(code):
            code = _DEFAULT.sub("const $default = ", code)
            names.append("$default")
        _refuse_the_rest(path, _IMPORT.sub("", code))
        lines = filter(None, map(str.strip, _IMPORT.sub(link, code).split("\n")))
        body = "\n".join([*lines, f"return {{ {', '.join(names)} }};"])
        modules[path] = f"${len(modules)}", names
        parts.append(f"const {modules[path][0]} = (() => {{ // {path.name}\n{body}\n}})();\n")
        return modules[path]

    variable, exported = add(entry, ())
    if "$default" in exported:
        return f"{''.join(parts)}export default {variable}.$default;\n"
    return f'(function () {{\n"use strict";\n{"".join(parts)}}})();\n'


def _refuse_the_rest(path: Path, code: str) -> None:
    for line in code.split("\n"):
        bare = _STRING_OR_REMARK.sub("", line)
        # Dropping comments and indents line by line would change such a string.
        if "`" in bare or bare.endswith("\\"):
            raise ValueError(f"{path} has a string that runs past its line: {line.strip()}")
        if _KEYWORD.search(bare):
            raise ValueError(
                f"{path} has an import or export that cannot be joined: {line.strip()}\n"
                f"{Path(__file__).name} lists the forms that can."
            )


def styles(*paths: Path) -> str:
    """Style sheets, end to end."""
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
