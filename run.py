"""Set up .venv if needed, then do one job.

lab [DIR]    copy the book to DIR (default dsplab-book) and open it in JupyterLab
site         build the website into _build/html
test [...]   lint, check types and run the tests; with arguments, run only pytest with them
bench [...]  measure speed and memory
pin          rewrite requirements.txt with the newest versions that pyproject.toml allows
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("DSPLAB_VENV", ROOT / ".venv")).resolve()
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")


def python(*arguments: str | Path, cwd: Path = ROOT) -> None:
    """Run the environment's Python, and stop with its status if it fails."""
    variables = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"}
    with subprocess.Popen([PYTHON, *arguments], cwd=cwd, env=variables) as process:
        while process.returncode is None:
            try:
                process.wait()
            except KeyboardInterrupt:
                continue  # the child got it too, and decides whether to stop
    if process.returncode:
        sys.exit(process.returncode)


def install() -> None:
    """Bring the environment up to date, unless it already is."""
    inputs = [(ROOT / name).read_bytes() for name in ("requirements.txt", "pyproject.toml")]
    wanted = hashlib.sha256(b"".join([*inputs, bytes(ROOT)])).hexdigest()
    stamp = VENV / "dsplab-installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Installing into {VENV} (once; it takes a minute or so)", flush=True)
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    python("-m", "pip", "install", "--quiet", "uv")
    python("-m", "uv", "pip", "install", "--quiet", "--compile-bytecode", "--python", PYTHON,
           "-r", "requirements.txt", "-e", ".")  # fmt: skip
    stamp.write_text(wanted)


def lab(arguments: list[str]) -> None:
    python("-m", "dsplab", "lab", *arguments, cwd=Path.cwd())


def site(arguments: list[str]) -> None:
    python("-m", "tools.site", *arguments)


def test(arguments: list[str]) -> None:
    if not arguments:
        python("-m", "ruff", "check", ".")
        python("-m", "ruff", "format", "--check", ".")
        python("-m", "mypy")
    everything = ["-q", "-n", "auto", "--no-loadscope-reorder"]  # conftest.py sets the order
    python("-m", "pytest", *(arguments or everything))


def bench(arguments: list[str]) -> None:
    python("-m", "benchmarks", *arguments)


def pin(arguments: list[str]) -> None:
    python("-m", "uv", "pip", "compile", "--quiet", "pyproject.toml", "--all-extras", "--upgrade",
           "--universal", "--python-version", "3.11", "--no-annotate", "-o", "requirements.txt",
           "--custom-compile-command", "python3 run.py pin", *arguments)  # fmt: skip


def main() -> None:
    jobs = {job.__name__: job for job in (lab, site, test, bench, pin)}
    name, *arguments = sys.argv[1:] or [""]
    if name not in jobs:
        print(f"usage: python3 run.py {'|'.join(jobs)}\n\n{__doc__}")
        sys.exit(0 if name in ("-h", "--help") else 2)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"dsplab needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    install()
    jobs[name](arguments)


if __name__ == "__main__":
    main()
