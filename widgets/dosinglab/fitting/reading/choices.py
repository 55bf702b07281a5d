"""What a file leaves open: questions, their answers, and the refusal to guess."""

import re
import reprlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

POOLED = "all together"
# A question about a grouping column is named by this and the column.
ONLY = "only "


@dataclass(frozen=True)
class Question:
    """One of the `options` is to be chosen. The `answer` is None until one is."""

    name: str
    prompt: str
    options: tuple[str, ...]
    answer: str | None


class Ambiguous(ValueError):
    """A file can be read in several ways. The last of the `questions` needs an answer."""

    def __init__(self, questions: Sequence[Question], problem: str) -> None:
        self.questions, self.problem = tuple(questions), problem
        super().__init__(f"{problem}. {questions[-1].prompt}: {listed(questions[-1].options)}?")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # Lets it be pickled, to pass between processes.
        return Ambiguous, (self.questions, self.problem)


@dataclass
class Choices:
    """The user's `answers` by question, with a record of what was asked and what was noticed."""

    answers: Mapping[str, str]
    only: Sequence[str] = ()
    asked: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _used: set[str] = field(default_factory=set)

    def choose(
        self, name: str, prompt: str, options: Sequence[str], default: str | None, problem: str
    ) -> str:
        """Return the user's answer, or else the default. Without either, raise Ambiguous."""
        answer, given = default, self.answers.get(name)
        if name.startswith(ONLY) and not given:
            item, given = self._picked(name.removeprefix(ONLY), options)
            self._used.add(item)
        if given is not None:
            answer = _among(given, options)
            problem = f"{quoted(given)} is not among the choices"
        self.asked = [question for question in self.asked if question.name != name]
        self.asked.append(Question(name, prompt, tuple(options), answer))
        if answer is None:
            raise Ambiguous(self.asked, problem)
        return answer

    def wants(self, column: str, options: Sequence[str]) -> bool:
        """Tell whether the user asked for one of a column's values."""
        return self._picked(column, options)[1] not in (None, POOLED)

    def unused(self) -> list[str]:
        """Return the items of `only` that matched nothing."""
        return [item for item in self.only if item not in self._used]

    def _picked(self, column: str, options: Sequence[str]) -> tuple[str, str | None]:
        for item in self.only:
            named, _, value = item.rpartition("=")
            if _among(item, options):
                value = item
            elif not (_among(named, [column]) if named else _plain(item) == "all"):
                continue
            pooled = _plain(value) == "all" and not _among(value, options)
            return item, POOLED if pooled else value
        return "", None


def wrong_layout(cause: str) -> ValueError:
    """Return a refusal that shows what would be read."""
    return ValueError(
        f'{cause}. Two layouts work: the heading "time (h), dose (nM), count" over rows such as '
        '"24, 15, 1830", or "time (h), 0 nM, 15 nM, 40 nM" over rows such as "24, 2950, 1830, 990"'
    )


def quoted(text: str) -> str:
    """Return a user's text, short and printable."""
    return reprlib.repr(str(text)) if len(text) > 60 or not text.isprintable() else f'"{text}"'


def listed(texts: Sequence[str], most: int = 12, show: Callable[[str], str] = quoted) -> str:
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(show, texts[:most])) + more


def _plain(text: str) -> str:
    """Return text as a keyboard would give it."""
    return " ".join(text.casefold().replace("μ", "u").split())


def _among(given: str, options: Sequence[str]) -> str | None:
    """Return the option that was meant. Its unit in brackets may be left off."""
    for spelled in (str, _plain, lambda text: _plain(re.split(r"[(\[]", text)[0])):
        matches = [each for each in options if spelled(each) in (given, _plain(given))]
        if len(matches) == 1:
            return matches[0]
    return None
