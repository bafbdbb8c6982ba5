"""The notebook tests can fail: each fault below turns a real pytest run red."""

import subprocess
import sys

import nbformat
from nbformat.v4 import new_code_cell, new_notebook, new_output

EXPLORER = """from dsplab.explore import Scene, Slider, explore
top = 1
explore(k=Slider({low}, 3, value=1))(lambda k: Scene(readouts={{"ratio": top / k}}))"""


def notebook(printed="0.25", low=1, last="pass"):
    shown = {"text/plain": "[Explorer: <lambda>. Run this cell to see it.]"}
    cells = [
        ("print(1 / 4)", [new_output("stream", text=f"{printed}\n")]),
        (EXPLORER.format(low=low), [new_output("execute_result", shown, execution_count=1)]),
        (last, []),
    ]
    return new_notebook(cells=[new_code_cell(s, outputs=o, execution_count=1) for s, o in cells])


def test_each_fault_fails_and_nothing_else_does(tmp_path, pytestconfig):
    for name in ("conftest.py", "pyproject.toml"):
        (tmp_path / name).write_bytes((pytestconfig.rootpath / name).read_bytes())
    nbformat.write(notebook(), tmp_path / "sound.ipynb")
    nbformat.write(notebook(printed="0.26"), tmp_path / "number.ipynb")
    nbformat.write(notebook(low=0), tmp_path / "end.ipynb")
    nbformat.write(notebook(last="top = 2"), tmp_path / "rebound.ipynb")
    command = [sys.executable, "-m", "pytest", ".", "-o", f"pythonpath={pytestconfig.rootpath}"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    failed = {line.split(" - ")[0] for line in run.stdout.splitlines() if line.startswith("FAILED")}
    assert run.returncode == 1
    assert failed == {
        "FAILED number.ipynb::Cell 0",
        "FAILED end.ipynb::sweep",
        "FAILED rebound.ipynb::sweep",
    }, run.stdout
