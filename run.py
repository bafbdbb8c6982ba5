"""Set up .venv with what a job needs, then do that job.

lab [DIR]     copy the book to DIR (default dsplab-book) and open it in JupyterLab
course ...    release and grade labs
site          build the website into _build/html
test [...]    lint, check types and run the tests; with arguments, run only pytest with them
bench [...]   measure speed and memory
pin           rewrite requirements.txt and constraints.txt with the newest versions allowed
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("DSPLAB_VENV", ROOT / ".venv")).resolve()
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
UV_INSTALL = ("-m", "uv", "pip", "install", "--quiet", "--compile-bytecode", "--python", PYTHON)


def status_of(*arguments: str | Path, cwd: Path = ROOT) -> int:
    """Run the environment's Python."""
    variables = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"}
    with subprocess.Popen([PYTHON, *arguments], cwd=cwd, env=variables) as process:
        while process.returncode is None:
            try:
                process.wait()
            except KeyboardInterrupt:
                continue  # the child got it too, and decides whether to stop
    return process.returncode


def python(*arguments: str | Path, cwd: Path = ROOT) -> None:
    """Run the environment's Python, and stop with its status if it fails."""
    status = status_of(*arguments, cwd=cwd)
    if status:
        sys.exit(status)


def installed(pattern: str) -> list[Path]:
    """The entries of the environment's site-packages that match."""
    folders = [VENV / "Lib" / "site-packages", *VENV.glob("lib/python*/site-packages")]
    return [path for folder in folders for path in folder.glob(pattern)]


def fingerprint() -> str:
    """Changes with anything that an installation copies or depends on."""
    files = [ROOT / name for name in ("requirements.txt", "constraints.txt", "pyproject.toml")]
    files += sorted(ROOT.glob("dsplab/_reader/labextension/*"))
    return hashlib.sha256(b"".join([*map(Path.read_bytes, files), bytes(ROOT)])).hexdigest()


def stamp(part: str) -> Path:
    return VENV / f"dsplab-installed-{part}"


def is_current(part: str) -> bool:
    found = PYTHON.exists() and stamp(part).exists()
    return found and stamp(part).read_bytes() == fingerprint().encode()


def install_reader() -> None:
    """What reading the book needs, from wheels alone. Nothing else in the environment is lost."""
    print(f"Installing into {VENV} (once; it takes a minute or so)", flush=True)
    if not (PYTHON.exists() and installed("pip")):
        try:
            venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
        except (subprocess.CalledProcessError, SystemExit):
            sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv.")
    python("-m", "pip", "install", "--quiet", "--disable-pip-version-check",
           "--only-binary", ":all:", "-c", "constraints.txt", "uv")  # fmt: skip
    if status_of(*UV_INSTALL, "--only-binary", ":all:", "-r", "requirements.txt"):
        sys.exit(
            "The installation failed; the cause is above. It needs a network, and 64-bit Python "
            "3.11 to 3.14 (to 3.13 on an Intel Mac)."
        )
    # The distribution of the first release was named dsplab, and it owns the same command.
    if installed("dsplab-[0-9]*.dist-info"):
        python("-m", "uv", "pip", "uninstall", "--quiet", "--python", PYTHON, "dsplab")
    python(*UV_INSTALL, "--no-deps", "--reinstall-package", "dsplab-book", "-e", ".")
    if not str(ROOT).isascii():
        # Python before 3.13 reads this file in the locale's encoding, which on Windows garbles it.
        for link in installed("*dsplab_book.pth"):
            link.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


def install_extra(extra: str) -> bool:
    """Add one of pyproject.toml's extras; returns whether that worked."""
    print(f"Adding the {extra!r} packages (once)", flush=True)
    wanted = ("-c", "constraints.txt", "-r", "pyproject.toml", "--extra", extra)
    return status_of(*UV_INSTALL, *wanted) == 0


def install(*extras: str) -> None:
    """Bring the reader's packages and these extras up to date, unless they already are."""
    if not is_current("reader"):
        install_reader()
        stamp("reader").write_bytes(fingerprint().encode())
    for extra in (extra for extra in extras if not is_current(extra)):
        optional = extra == "cmsis" and not os.environ.get("CI")
        no_compiler = not any(map(shutil.which, ("cc", "gcc", "clang", "cl")))
        if not (optional and no_compiler) and install_extra(extra):
            stamp(extra).write_bytes(fingerprint().encode())
        elif optional:
            print("Going on without cmsisdsp, which needs a C compiler.", flush=True)
        else:
            sys.exit(f"The {extra!r} packages could not be installed; the cause is above.")


def lab(arguments: list[str]) -> None:
    install()
    python("-m", "dsplab", "lab", *arguments, cwd=Path.cwd())


def course(arguments: list[str]) -> None:
    install("teach")
    python("-m", "dsplab", "course", *arguments, cwd=Path.cwd())


def site(arguments: list[str]) -> None:
    install("site")
    python("-m", "tools.site", *arguments)


def test(arguments: list[str]) -> None:
    install("site", "teach", "test", "cmsis")
    if not arguments:
        python("-m", "ruff", "check", ".")
        python("-m", "ruff", "format", "--check", ".")
        python("-m", "mypy")
        python("-m", "tools.script")
    everything = ["-q", "-n", "auto", "--no-loadscope-reorder"]  # conftest.py sets the order
    python("-m", "pytest", *(arguments or everything))


def bench(arguments: list[str]) -> None:
    install("test", "bench", "cmsis")
    python("-m", "benchmarks", *arguments)


def pin(arguments: list[str]) -> None:
    install()
    command = ("-m", "uv", "pip", "compile", "--quiet", "pyproject.toml", "--universal",
               "--python-version", "3.11", "--no-annotate",
               "--custom-compile-command", "python3 run.py pin")  # fmt: skip
    python(*command, "--all-extras", "--upgrade", "-o", "constraints.txt", *arguments)
    python(*command, "-c", "constraints.txt", "-o", "requirements.txt")


def main() -> None:
    jobs = {job.__name__: job for job in (lab, course, site, test, bench, pin)}
    name, *arguments = sys.argv[1:] or [""]
    if name not in jobs:
        print(f"usage: python3 run.py {'|'.join(jobs)}\n\n{__doc__}")
        sys.exit(0 if name in ("-h", "--help") else 2)
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"dsplab needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a path must not stop a narrow console
    jobs[name](arguments)


if __name__ == "__main__":
    main()
