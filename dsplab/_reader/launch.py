"""Starting JupyterLab on a copy of the book."""

import os
from pathlib import Path

from dsplab._reader.places import BOOK_VARIABLE

AUTORUN_VARIABLE = "DSPLAB_AUTORUN"


def jupyterlab(folder: Path, *, browser: bool, port: int | None, autorun: bool) -> None:
    """Serve until stopped. It runs in this process, so Ctrl+C reaches it on every system."""
    from jupyterlab.labapp import main

    os.environ[BOOK_VARIABLE] = str(folder)
    if not autorun:
        os.environ[AUTORUN_VARIABLE] = "0"
    arguments = [
        "--ip=127.0.0.1",
        "--allow-root",
        f"--ServerApp.root_dir={folder}",
        "--LabApp.default_url=/lab/tree/index.ipynb",
        f"--LabApp.app_settings_dir={Path(__file__).with_name('lab_settings')}",
    ]
    if not browser:
        arguments.append("--no-browser")
    if port is not None:
        arguments.append(f"--port={port}")
    main(arguments)
