"""Check the browser code: ESLint, tsc and the unit tests in tests/script.

python -m tools.script
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_OLDEST_NODE = (18, 18)


def obstacle() -> str:
    """Why the checks cannot run on this machine, or "" if they can."""
    for program in ("node", "npm"):
        if not shutil.which(program):
            return f"{program} was not found"
    version = subprocess.check_output(["node", "--version"], text=True).strip()
    if tuple(map(int, version.lstrip("v").split(".")[:2])) < _OLDEST_NODE:
        return f"Node is {version}, and they need {'.'.join(map(str, _OLDEST_NODE))} or newer"
    return ""


def _passes(program: str, *arguments: str | Path) -> bool:
    # On Windows npm is npm.cmd, which only `which` finds.
    return subprocess.call([shutil.which(program) or program, *arguments], cwd=ROOT) == 0


def _install() -> None:
    """Bring node_modules up to date, unless it already is."""
    lock, stamp = (ROOT / "package-lock.json").read_bytes(), ROOT / "node_modules/.dsplab-installed"
    if stamp.exists() and stamp.read_bytes() == lock:
        return
    if not _passes("npm", "ci", "--include=dev", "--no-audit", "--no-fund"):
        sys.exit("npm could not install the tools that check the browser code.")
    stamp.write_bytes(lock)


def main() -> None:
    """Run every check, and exit with the names of those that fail."""
    if reason := obstacle():
        if os.environ.get("CI"):
            sys.exit(f"The checks of the browser code cannot run: {reason}.")
        print(f"Skipping the checks of the browser code: {reason}.")
        return
    _install()
    tests = sorted(ROOT.glob("tests/script/**/*.test.js"))
    checks: dict[str, list[str | Path]] = {
        "ESLint": ["node_modules/eslint/bin/eslint.js", "--max-warnings=0", "dsplab", "tests"],
        "tsc": ["node_modules/typescript/bin/tsc"],
        "the unit tests": ["--test", "--test-reporter=spec", *tests],
    }
    if failed := [name for name, arguments in checks.items() if not _passes("node", *arguments)]:
        sys.exit(f"The browser code fails {' and '.join(failed)}.")


if __name__ == "__main__":
    main()
