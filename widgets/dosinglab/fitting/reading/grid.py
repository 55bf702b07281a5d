"""From the bytes of a text file to rows of cells."""

import csv
import io
import re
import unicodedata
from codecs import BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import compress, count, islice, product

from dosinglab.fitting.reading.choices import Choices

MOST_BYTES, MOST_ROWS, MOST_COLUMNS = 5_000_000, 100_000, 2000
# One row more, for the heading.
MOST_LINES = MOST_ROWS + 1
# How far down the heading is looked for.
HEAD_ROWS = 200
TOO_LONG = f"it has more than {MOST_ROWS:,} rows"
_MARKS = {"utf-32": (BOM_UTF32_LE, BOM_UTF32_BE), "utf-16": (BOM_UTF16_LE, BOM_UTF16_BE)}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030", "cp949")
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
# Commas and spaces occur inside numbers and titles too, so a line that they cut proves less.
_TRUST = {"\t": 1.0, ";": 0.9, ",": 0.8, "|": 0.7, " ": 0.3}
_LIKE_A_NUMBER = re.compile(r"[+-]?\d[\d.]*(,\d+)?([eE][+-]?\d+)?( ?[^\W\d]{1,5}|%)?")
_ESCAPE = "\x01"
_csv_reader = partial(csv.reader, skipinitialspace=True, escapechar=_ESCAPE)
_TERMINAL_COLOR = re.compile(r"\x1b\[[\d;]*m")
_RAISED = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TIDY = str.maketrans("−–—‐’", "----'", "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a\x00")


class Exact(str):
    """A number that a workbook held as one, so that its point is surely a decimal point."""


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, by their number in the file, all of one width."""

    rows: dict[int, list[str]]
    lengths: dict[int, int]  # how many cells each had
    separator: str
    source: str

    @classmethod
    def of(cls, rows: Iterable[tuple[int, list[str]]], separator: str, source: str) -> "Grid":
        kept = dict(islice(((n, row) for n, row in rows if any(row)), MOST_LINES + 1))
        if len(kept) > MOST_LINES:
            raise ValueError(TOO_LONG)
        lengths = {number: len(row) for number, row in kept.items()}
        width = max((max(compress(count(1), row)) for row in kept.values()), default=0)
        if width > MOST_COLUMNS or width * len(kept) > 2 * MOST_BYTES:
            raise ValueError(f"it has {width:,} columns, too many for {len(kept):,} rows")
        padded = {number: (row + [""] * width)[:width] for number, row in kept.items()}
        return cls(padded, lengths, separator, source)


# Most cells repeat, and this lets them share one string.
@lru_cache(maxsize=4096)
def tidy(cell: str) -> str:
    """Return a cell without stray spaces, marks that keep it text, or look-alike characters."""
    cell = _TERMINAL_COLOR.sub("", cell)
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", _RAISED.sub(r"^\g<0>", cell))
    return " ".join(cell.translate(_TIDY).split()).removeprefix('="').strip("\"' ")


def from_text(content: bytes, choices: Choices) -> Grid:
    if "sheet" in choices.answers:
        raise ValueError("it is text, and has no sheets to choose from")
    text, encoding = _decoded(content, choices.answers.get("encoding"))
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    if len(re.findall(r"[\x00-\x08\x0e-\x19]", text[:2000].rstrip("\0"))) > 5:
        raise ValueError("it is not a table: save it as CSV or xlsx")
    lines = [line for line in text.split("\n") if line.strip(",;\t ")]
    sample = [line[:5000] for line in lines[:HEAD_ROWS] + lines[HEAD_ROWS:][-20:]]
    separator = max(_SEPARATORS, key=lambda each: _TRUST[each] * _lines_cut(sample, each))
    source = f"text in {encoding}, separated by {_SEPARATORS[separator]}"
    try:
        return Grid.of(_rows(text, separator, csv.QUOTE_MINIMAL), separator, source)
    except csv.Error:
        # A stray quotation mark would swallow the rows after it.
        pair = re.compile(rf'(?m)"([^"\n]*)"(?=\s*(?:\{separator}|$))')
        text = pair.sub(lambda inside: inside[1].replace(separator, _ESCAPE + separator), text)
    try:
        return Grid.of(_rows(text, separator, csv.QUOTE_NONE), separator, source)
    except csv.Error as error:
        raise ValueError(f"it is not a table ({error})") from None


def _rows(text: str, separator: str, quoting: int) -> Iterator[tuple[int, list[str]]]:
    reader = _csv_reader(io.StringIO(text), delimiter=separator, quoting=quoting)  # type: ignore[arg-type]
    for row in reader:
        if any(cell.count("\n") > 4 for cell in row):
            raise csv.Error("a quotation mark is never closed")
        yield reader.line_num, [tidy(cell) for cell in row]


def _lines_cut(lines: list[str], separator: str) -> float:
    """Count the lines from which a separator cuts a whole number. If it only occurs, that is a little."""
    rows = [next(_csv_reader([line.strip(" ")], delimiter=separator)) for line in lines]
    cut = sum(any(map(_LIKE_A_NUMBER.fullmatch, map(tidy, row))) for row in rows if len(row) > 1)
    return cut or 0.01 * any(separator in line for line in lines)


def _decoded(content: bytes, encoding: str | None) -> tuple[str, str]:
    encoding = encoding or next((name for name in _MARKS if content.startswith(_MARKS[name])), None)
    if encoding is None and (head := content[:200]).count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), (encoding or "utf-8").upper()
    except LookupError:
        raise ValueError(f"no text encoding is named {encoding!r}") from None
    except UnicodeError:
        if encoding:
            raise ValueError(f"it is not {encoding.upper()} text: save it as CSV or xlsx") from None
    encoding = _code_page(content)
    return content.decode(encoding, "replace"), f"{encoding.upper()} (a guess)"


def _code_page(content: bytes) -> str:
    """Guess an encoding. Numbers read alike in all of them, so it bears on names and units only."""
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])
    texts = {page: sample.decode(page, "replace") for page in _CODE_PAGES}
    # A file of numbers has too few letters for statistics, but a unit such as µM gives it away.
    for sign, page in product((r"(?<![^\W\d_])[µμ](?i:m|g|l)", r"\d\xa0\d"), texts):
        if re.search(sign, texts[page]) and "\ufffd" not in texts[page]:
            return page
    if not re.search(rb"[\x80-\xff]{3}", sample) and "\ufffd" not in texts["cp1252"]:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(_CODE_PAGES)).best()
    return best.encoding if best else "cp1252"
