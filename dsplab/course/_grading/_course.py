"""The course folder: making it, and releasing labs from it."""

import contextlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from dsplab._files import shipped, write_whole
from dsplab._notebook.kernel import child_environment

_CONFIG = """c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "dsplab"
"""


class Course:
    """An existing course folder."""

    def __init__(self, folder: Path) -> None:
        if not (folder / "nbgrader_config.py").is_file():
            raise ValueError(f"{folder} is not a course folder; make one with: dsplab course new")
        self.folder = folder

    @property
    def labs(self) -> list[str]:
        """The names of the labs, in order."""
        sources = self.folder.glob("source/*/*.ipynb")
        return sorted(path.stem for path in sources if path.stem == path.parent.name)

    def lab(self, wanted: str) -> str:
        """The full name of the lab with this name or number."""
        for name in self.labs:
            if name == wanted or re.match(rf"(lab)?0*{re.escape(wanted.lstrip('0'))}-", name):
                return name
        raise ValueError(f"there is no lab {wanted!r}; the labs are {', '.join(self.labs)}")

    def notebook(self, stage: str, lab: str, student: str = "") -> Path:
        """Where nbgrader keeps a lab at a stage such as "release" or "autograded"."""
        return self.folder / stage / student / lab / f"{lab}.ipynb"

    def record(self, lab: str, student: str) -> Path:
        """Our note of who handed in what, and of how grading went."""
        return self.folder / "records" / lab / f"{student}.json"

    @contextlib.contextmanager
    def gradebook(self) -> Iterator[Any]:
        """nbgrader's database."""
        from nbgrader.api import Gradebook

        with Gradebook(f"sqlite:///{self.folder / 'gradebook.db'}", "dsplab") as gradebook:
            yield gradebook

    def nbgrader(self, *arguments: str, seconds: float) -> str | None:
        """Run an nbgrader command; returns its log if it failed. May raise TimeoutExpired."""
        process = subprocess.Popen(
            [sys.executable, "-m", "nbgrader", *arguments],
            cwd=self.folder,
            env=child_environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        try:
            log = process.communicate(timeout=seconds)[0].decode(errors="replace")
        except BaseException:
            # The kernel is in a session of its own, so killing nbgrader alone would leave it.
            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()
            process.wait()
            raise
        return log if process.returncode else None


def create(folder: Path) -> None:
    """Make a course folder, or add to one what it lacks. Nothing is replaced."""
    files = {folder / "nbgrader_config.py": _CONFIG.encode()}
    for master in sorted(shipped("teach").glob("*.ipynb")):
        files[folder / "source" / master.stem / master.name] = master.read_bytes()
    for path, data in files.items():
        if path.exists():
            print(f"Left alone: {path.relative_to(folder)}")
        else:
            write_whole(path, data)
    print(f"The labs, with their solutions, are in {folder / 'source'}. Keep that folder private.")


def release(course: Course, wanted: list[str]) -> None:
    """Write the students' copy of each lab, and enter its tests in the gradebook."""
    for lab in [course.lab(name) for name in wanted] or course.labs:
        if log := course.nbgrader("generate_assignment", lab, "--force", seconds=600):
            raise ValueError(f"nbgrader could not release {lab}:\n{log[-1500:]}")
        print(f"Hand out {course.notebook('release', lab)}", flush=True)
