"""Reading a folder of saved answers. docs/answers.md has the format, which static/answers.js writes."""

import json
import reprlib
import unicodedata
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

FORMAT = "dosinglab-answers"
MOST_BYTES, MOST_FILES, LONGEST_NAME = 1_000_000, 5000, 80
# What file managers leave in a folder.
_CLUTTER = ("__MACOSX", "Thumbs.db", "desktop.ini")

Actions = list[dict[str, Any]]


@dataclass(frozen=True)
class HandIn:
    """One learner's file. `lessons` has what they did, by lesson and then by question.

    A browser that stores each page apart saves a file for `only` one lesson. `exercises` has, by
    lesson and then by exercise, whether the file says that it was passed. The code is not kept.
    """

    file: str
    name: str
    id: str
    saved: datetime
    lessons: dict[str, dict[str, Actions]]
    only: str = ""
    exercises: dict[str, dict[str, bool]] = field(default_factory=dict)

    def begun(self, lesson: str) -> set[str]:
        """Return the questions and exercises of a lesson that the learner has worked on."""
        return {*self.lessons.get(lesson, ()), *self.exercises.get(lesson, ())}


def read_folder(folder: Path, ignored: Path) -> tuple[list[HandIn], dict[str, str]]:
    """Return the files in `folder` and below it that can be read, and why each other one cannot."""
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    paths = []
    for path in folder.rglob("*"):
        hidden = any(part[0] == "." or part in _CLUTTER for part in path.relative_to(folder).parts)
        if not (hidden or path.is_dir() or path.resolve() == ignored.resolve()):
            paths.append(path)
        if len(paths) > MOST_FILES:
            raise ValueError(f"{folder} holds more than {MOST_FILES:,} files")
    hand_ins, skipped = [], {}
    for path in sorted(paths):
        file = printable(path.relative_to(folder).as_posix())
        try:
            hand_ins.append(_hand_in(file, _json_in(path)))
        except ValueError as error:
            skipped[file] = str(error)
    return hand_ins, skipped


def without_duplicates(hand_ins: list[HandIn]) -> tuple[list[HandIn], dict[str, str]]:
    """Return each learner's latest file, in the order of their names, and why the others are out."""
    latest: dict[tuple[str, str], HandIn] = {}
    skipped = {}
    # Of equal ones the shortest name counts, since a copy's gains a "(1)".
    for each in sorted(hand_ins, key=lambda each: (each.saved, -len(each.file)), reverse=True):
        kept = latest.setdefault((each.name.casefold(), each.only or each.id), each)
        if kept is not each:
            relation = "an earlier version" if each.saved < kept.saved else "a duplicate"
            skipped[each.file] = f"it is {relation} of {kept.file}"
    return _joined([latest[key] for key in sorted(latest)]), skipped


def _joined(hand_ins: list[HandIn]) -> list[HandIn]:
    """Make one hand-in of the files of single lessons that bear one name. Their ids all differ."""
    learners: dict[tuple[str, str], list[HandIn]] = {}
    for each in hand_ins:
        learners.setdefault((each.name.casefold(), "" if each.only else each.file), []).append(each)
    joined = []
    for files in learners.values():
        latest = max(files, key=lambda each: each.saved)
        names = " + ".join(each.file for each in files)
        lessons = {lesson: done for each in files for lesson, done in each.lessons.items()}
        exercises = {lesson: done for each in files for lesson, done in each.exercises.items()}
        joined.append(replace(latest, file=names, lessons=lessons, exercises=exercises))
    return joined


def printable(text: str) -> str:
    """Return a learner's text on one line, without the codes that would steer a terminal."""
    words = unicodedata.normalize("NFC", text).split()
    # The two joiners are part of how some scripts are spelt.
    return "".join(c for c in " ".join(words) if c.isprintable() or c in "\u200c\u200d")


def _json_in(path: Path) -> Any:
    if not path.is_file():
        raise ValueError("it is not a regular file")
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise ValueError(f"it cannot be read: {error.strerror}") from None
    if content.startswith(b"PK"):
        raise ValueError("it is a zip archive or an Office file; unpack an archive first")
    if len(content) > MOST_BYTES:
        raise ValueError("it is larger than 1 MB, which saved answers never are")
    if not content.strip():
        raise ValueError("it is empty")
    try:
        return json.loads(content)
    except (ValueError, RecursionError) as error:
        if FORMAT.encode() not in content.replace(b"\0", b""):
            raise ValueError("it is not a file of saved answers") from None
        if isinstance(error, UnicodeDecodeError):
            raise ValueError("it is not Unicode text: save it as UTF-8") from None
        raise ValueError("it is damaged or cut short") from None


def _hand_in(file: str, saved: Any) -> HandIn:
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise ValueError("it is not a file of saved answers")
    if saved.get("version") not in (1, 2, "1", "2"):
        version = reprlib.repr(saved.get("version"))
        raise ValueError(f"its version is {version}, and this dosinglab reads 1 and 2")
    name = printable(_part(saved, "name", str)).strip()
    if not 0 < len(name) <= LONGEST_NAME:
        raise ValueError(f"its name must have 1 to {LONGEST_NAME} characters")
    text = _part(saved, "saved", str)
    try:
        time = datetime.fromisoformat(text).astimezone(UTC)
    except (ValueError, OverflowError):
        raise ValueError(f"it is damaged: {reprlib.repr(text)} is not a date") from None
    lessons: dict[str, dict[str, Actions]] = {}
    exercises: dict[str, dict[str, bool]] = {}
    for lesson, record in _part(saved, "lessons", dict).items():
        lessons[lesson] = {}
        for question, stored in _part(record, "questions", dict).items():
            actions = _part(stored, "actions", list)
            if not all(isinstance(each, dict) for each in actions):
                raise ValueError("it is damaged: an action is of the wrong kind")
            if actions:
                lessons[lesson][question] = actions
        written = _part(record, "exercises", dict) if "exercises" in record else {}
        exercises[lesson] = {name: _part(each, "passed", bool) for name, each in written.items()}
    only = _part(saved, "only", str) if "only" in saved else ""
    return HandIn(file, name, _part(saved, "id", str), time, lessons, only, exercises)


def _part(whole: Any, name: str, kind: type) -> Any:
    if not isinstance(whole, dict) or not isinstance(whole.get(name), kind):
        raise ValueError(f'it is damaged: "{name}" is missing or of the wrong kind')
    return whole[name]
