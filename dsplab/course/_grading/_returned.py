"""Who handed in which files, from the names in a learning platform's download."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

_PLATFORMS = [
    r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_",  # Moodle
    r".+?_(?P<name>[^_]+)_attempt_\d{4}(-\d\d){5}",  # Blackboard
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - ",  # Brightspace
    r"(?P<name>.+?)_(LATE_|late_)?(?P<id>\d+)_\d+_",  # Canvas
]


@dataclass(frozen=True)
class Student:
    """A name as the download spells it, and the platform's number for it, if any."""

    name: str
    number: str

    @property
    def key(self) -> str:
        """Safe as a folder name anywhere, and distinct for names that only look alike."""
        letters = unicodedata.normalize("NFKD", self.name).encode("ascii", "ignore").decode()
        slug = "-".join(re.findall(r"[a-z0-9]+", letters.lower()))[:40] or "student"
        return f"{slug}-{hashlib.sha256(f'{self.name}/{self.number}'.encode()).hexdigest()[:6]}"


def readable(text: str) -> str:
    """A file name as one line of valid text."""
    return "".join(c if c.isprintable() else "?" for c in unicodedata.normalize("NFC", text))


def _student(relative: Path, lab: str) -> Student:
    for part in map(readable, relative.parts):
        for pattern in _PLATFORMS:
            if match := re.match(pattern, part):
                return Student(match["name"], match.groupdict().get("id", ""))
    name = readable(relative.parts[0] if len(relative.parts) > 1 else relative.stem)
    return Student(name.replace(lab, "").strip(" _") or name, "")


def _natural_order(path: Path) -> list[tuple[int, str]]:
    parts = re.split(r"([0-9]+)", str(path.with_suffix("")).replace("_LATE_", "_"))
    return [(int(part), "") if index % 2 else (-1, part) for index, part in enumerate(parts)]


def files_by_student(folder: Path, lab: str) -> dict[Student, list[Path]]:
    """Each student's files, with later attempts last."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder; unzip the download and give its folder")
    found = defaultdict(list)
    for path in sorted(folder.rglob("*"), key=_natural_order):
        relative = path.relative_to(folder)
        hidden = any(part.startswith(".") or part == "__MACOSX" for part in relative.parts)
        if path.is_file() and not hidden and relative.as_posix() not in ("index.html", "Thumbs.db"):
            found[_student(relative, lab)].append(path)
    if not found:
        raise ValueError(f"{folder} holds no files")
    return dict(found)
