"""Reading a large file in a process of its own.

Parsing takes some fifty times a file's size, and Python keeps that memory afterwards. A process
that ends gives it back, so a lesson's kernel holds only the counts.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Mapping

from dosinglab.fitting.reading import Reading, read_content
from dosinglab.fitting.reading.choices import Choices, Question

# A smaller file costs too little to be worth the quarter second that a process takes to start.
LARGE_BYTES = 50_000
# The reading, or why there is none; and the questions met on the way.
Outcome = tuple[Reading | ValueError, list[Question]]


def try_reading(content: bytes, answers: Mapping[str, str]) -> Outcome:
    """Read a file's bytes, with the user's answers to its questions."""
    # Python in a browser can start no process.
    if len(content) < LARGE_BYTES or sys.platform == "emscripten":
        return _read_here(content, answers)
    helper = subprocess.run(
        [sys.executable, "-P", "-m", __name__],
        input=pickle.dumps((content, answers)),
        capture_output=True,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    if helper.returncode:
        last_words = helper.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return ValueError(f"reading it stopped ({last_words or 'perhaps memory ran out'})"), []
    return pickle.loads(helper.stdout)


def _read_here(content: bytes, answers: Mapping[str, str]) -> Outcome:
    choices = Choices(answers)
    try:
        return read_content(content, choices), choices.asked
    except ValueError as refusal:
        return refusal, choices.asked


if __name__ == "__main__":
    pickle.dump(_read_here(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
