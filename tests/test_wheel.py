"""The package as it is installed, away from the checkout."""

import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder

from tools.site import ROOT


def test_the_wheel_carries_the_book_and_its_notebooks_run(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    assert wheel.endswith("py3-none-any.whl")
    installed, mine = tmp_path / "site packages", tmp_path / "mon livre é"
    zipfile.ZipFile(wheel).extractall(installed)

    def python(*arguments):
        variables = {**os.environ, "PYTHONPATH": str(installed), "PYTHONIOENCODING": "utf-8"}
        command = [sys.executable, *map(str, arguments)]
        return subprocess.check_output(command, cwd=tmp_path, env=variables, encoding="utf-8")

    (data,) = installed.glob("dsplab_book-*.data/data")
    assert (data / "share/jupyter/labextensions/dsplab-reader/entry.js").is_file()
    assert (data / "etc/jupyter/jupyter_server_config.d/dsplab-book.json").is_file()
    assert (installed / "dsplab/_reader/static/plugin.js").is_file()
    (metadata,) = installed.glob("dsplab_book-*.dist-info/METADATA")
    assert "ODC-By-1.0" in metadata.read_text(encoding="utf-8")
    assert str(installed) in python("-c", "import dsplab; print(dsplab.__file__)")
    python("-m", "dsplab", "lab", mine, "--no-launch")
    assert len(list(mine.glob("[01]*/*.ipynb"))) == len(list(ROOT.glob("book/[01]*/*.ipynb")))
    assert not any("BEGIN SOLUTION" in p.read_text(encoding="utf-8") for p in mine.rglob("*.ipynb"))
    assert " passed" in python(
        "-m", "pytest", "--nbval", "--nbval-current-env", mine / "index.ipynb"
    )

    (mine / "index.ipynb").write_text("mine")
    assert "\n  index.ipynb" in python("-m", "dsplab", "lab", mine, "--no-launch")
    assert (mine / "index.ipynb").read_text() == "mine"
