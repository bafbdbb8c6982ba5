"""Joined modules do what Node makes the modules themselves do."""

import os
import shutil
import subprocess

import pytest

from dsplab._notebook.scripts import join
from tools import script

MODULES = {
    "entry": """
        import {
          twice as double,
          Box,
        } from "./a.js";
        import { later, word } from "./deep/b.js";
        import "./deep/b.js";
        const own = "entry"; // an export of nobody's
        /** @type {Console} */ (console).log(own, double(4), new Box().own, word, this);
        later().then(console.log);
    """,
    "a": """
        /**
         * A remark with import "x" and a ` in it.
         */
        const own = "a";
        console.log("a runs");
        export function twice(x) { return 2 * x; }
        export class Box { own = own; }
    """,
    "deep/b": """
        import { twice } from "../a.js";
        // A remark.
        console.log("b runs");
        export const word = `import // ${twice(1)} /* export */`;
        export async function later() { return "https://later"; }
    """,
}


def write(folder, modules):
    for name, code in modules.items():
        path = folder / f"{name}.js"
        path.parent.mkdir(exist_ok=True)
        path.write_text(code.replace("\n        ", "\n"), encoding="utf-8")
    return folder / "entry.js"


@pytest.fixture
def node(tmp_path):
    if not shutil.which("node"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Node was not found")
    (tmp_path / "package.json").write_text('{"type": "module"}')
    return lambda *arguments: subprocess.check_output(["node", *arguments], cwd=tmp_path, text=True)


def test_modules_run_once_in_order_and_in_their_own_scopes(tmp_path, node):
    joined = join(write(tmp_path, MODULES))
    expected = "a runs\nb runs\nentry 8 a import // 2 /* export */ undefined\nhttps://later\n"
    assert node("--input-type=commonjs", "-e", joined) == node("entry.js") == expected
    assert "remark" not in joined


def test_the_entry_keeps_its_default_export(tmp_path, node):
    entry = write(tmp_path, {"entry": "export default { n: 1 };\nconsole.log('after');"})
    user = 'import x from "./joined.js"; console.log(x.n);'
    write(tmp_path, {"joined": join(entry), "user": user})
    assert node("user.js") == "after\n1\n"


@pytest.mark.parametrize(
    "entry",
    [
        "_site/main.js",
        "course/static/live.js",
        "explore/static/files.js",
        "explore/static/live.js",
    ],
)
def test_our_entry_points_join_into_valid_code(tmp_path, node, entry):
    name = "joined.cjs" if entry.startswith("_site") else "joined.mjs"
    (tmp_path / name).write_text(join(script.ROOT / "dsplab" / entry), encoding="utf-8")
    assert node("--check", name) == ""


@pytest.mark.parametrize(
    "line",
    [
        'import a from "./a.js";',
        'import * as a from "./a.js";',
        'import { a } from "a";',
        "import { a } from './a.js';",
        'const a = await import("./a.js");',
        "const here = import.meta.url;",
        "export let a = 1;",
        "export { a };",
        'export * from "./a.js";',
        "export const { a } = b;",
        "export default function a() {}",
        "const b = 1; export const a = 1;",
    ],
)
def test_other_forms_are_refused_by_name(tmp_path, line):
    with pytest.raises(ValueError, match="entry.js has an import or export") as refusal:
        join(write(tmp_path, {"entry": line, "a": "export const a = 1;"}))
    assert line in str(refusal.value)


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ('import "./entry.js";', "entry.js → a.js → entry.js"),
        ('import "./absent.js";', "absent.js, which does not exist"),
        ('import { hidden } from "./b.js";', "hidden, which b.js does not export"),
        ("export default {};", "a.js has an import or export"),
        ("const text = `one\n// two\n`;", "runs past its line"),
        ('const text = "one\\\n  two";', "runs past its line"),
    ],
)
def test_what_would_join_wrongly_is_refused(tmp_path, code, message):
    modules = {"entry": 'import "./a.js";', "a": code, "b": "const hidden = 1;"}
    with pytest.raises(ValueError, match=message):
        join(write(tmp_path, modules))
