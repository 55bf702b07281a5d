"""The `dosinglab` command."""

import argparse
import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from dosinglab.app.course import OWN_FOLDER, bundled_lessons, contents, copy_lessons
from dosinglab.app.links import badge, binder_links
from dosinglab.fitting import measured


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe or an ASCII locale has no Greek, nor every letter of a folder's name.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    # Kernels start in other folders, where a relative path would name another cache.
    os.environ["DOSINGLAB_CACHE"] = str(measured.cache_folder())
    arguments = _parser().parse_args(words)
    # What is left are the command's options, which `_serve` hands on by name.
    run = vars(arguments).pop("run")
    try:
        return int(run(arguments) or 0)
    except Refusal as refusal:
        print(f"dosinglab: {refusal}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        # The reader of our output has left, as `head` does. Keep Python's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130


class Refusal(Exception):
    """A problem that the user can mend, worded for them."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dosinglab",
        description="A course on dosing a drug that induces tolerance. With no command: serve.",
    )
    parser.add_argument("--version", action="version", version=f"dosinglab {version('dosinglab')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serve = commands.add_parser("serve", help="serve the course and open it in the browser")
    lab = commands.add_parser("lab", help="copy the lessons to a folder and open JupyterLab there")
    for command, run, folder, about, port in (
        (serve, _serve, bundled_lessons(), "a folder of lessons (default: the course's own)", 8866),
        (lab, _lab, Path(OWN_FOLDER), "where your copies go (default: %(default)s)", 8888),
    ):
        command.set_defaults(run=run)
        command.add_argument(
            "folder", nargs="?", metavar="DIR", type=_path, default=folder, help=about
        )
        about = "the port, or if it is taken a free one near it (default: %(default)s)"
        _add_whole(command, "--port", 1, 65535, default=port, help=about)
        command.add_argument(
            "--no-browser", dest="open_browser", action="store_false", help="only print the address"
        )
    serve.add_argument(
        "--ip", default="127.0.0.1", metavar="A",
        help="the address to listen on; beyond loopback, visitors need the printed token",
    )  # fmt: skip
    serve.add_argument(
        "--public-url", type=_public_url, metavar="URL",
        help="the address at which a proxy shows this server; visitors need the printed token",
    )  # fmt: skip
    serve.add_argument(
        "--no-token", dest="token", action="store_false", help="let anyone who can reach it in"
    )
    about = "how many pages may have a kernel at once (default: what the free memory holds)"
    _add_whole(serve, "--max-kernels", 1, 10_000, help=about)
    serve.add_argument(
        "--idle-minutes",
        type=_minutes,
        default=60,
        metavar="M",
        help="end the kernel of a page unused for this long (default: 60)",
    )
    _add_pages(commands)
    _add_teaching(commands)
    links = commands.add_parser("links", help="print Binder links and badges for a repository")
    links.set_defaults(run=_links)
    links.add_argument("address", metavar="URL", help="the public repository that holds the course")
    links.add_argument("--ref", help="a branch, tag or commit (default: HEAD)")
    links.add_argument("--scenario", metavar="LINK", help="a sandbox link, to open on Binder too")
    check = commands.add_parser("check", help="try to refute the paper's statements numerically")
    check.set_defaults(run=_check)
    _add_whole(check, "--seed", 0, 2**63, default=0, help="default: 0")
    _add_whole(check, "--trials", 1, 100_000, default=200, help="for each statement (default: 200)")
    check.add_argument("--json", action="store_true", help="print JSON in place of the table")
    _add_fit(commands.add_parser("fit", help="fit the model to a file of cell counts"))
    au565 = commands.add_parser("au565", help="download the real counts of lesson 12 (180 kB)")
    au565.set_defaults(run=_au565)
    au565.add_argument("--from", dest="folder", help="copy the source's files from this folder")
    return parser


def _add_pages(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    build = commands.add_parser("build", help="write the course as a static site")
    cache = commands.add_parser(
        "cache", help="run the lessons and fetch Python for the browser, so that no visitor waits"
    )
    for command in (build, cache):
        command.set_defaults(run=_pages, out=None)
        command.add_argument(
            "folder", nargs="?", metavar="DIR", type=_path, default=bundled_lessons(),
            help="a folder of lessons (default: the course's own)",
        )  # fmt: skip
    build.add_argument(
        "--out", required=True, metavar="FOLDER", type=_path, help="where the site goes"
    )
    build.add_argument(
        "--live",
        metavar="URL",
        help="the served course, or its Binder link, for whatever a browser cannot run",
    )


def _add_teaching(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    sheets = commands.add_parser("sheets", help="copy the problem sheets into an nbgrader course")
    sheets.set_defaults(run=_sheets)
    sheets.add_argument(
        "folder", metavar="DIR", type=_path, help="the course; it is made if need be"
    )
    kind = sheets.add_mutually_exclusive_group()
    kind.add_argument(
        "--seed", metavar="WORD", help="decides the students' tumors (default: a random one)"
    )
    kind.add_argument(
        "--practice",
        action="store_true",
        help="for study alone: write sheets that check themselves, with their solutions",
    )
    answers = commands.add_parser("answers", help="turn learners' saved answers into a CSV")
    answers.set_defaults(run=_answers)
    answers.add_argument("folder", metavar="FOLDER", type=_path, help="the files handed in")
    answers.add_argument(
        "--out", metavar="FILE", type=_path, default=Path("answers.csv"),
        help="a new CSV file (default: %(default)s)",
    )  # fmt: skip
    answers.add_argument(
        "--course", metavar="DIR", type=_path, default=bundled_lessons(),
        help="the folder of lessons that the class used (default: the course's own)",
    )  # fmt: skip
    answers.add_argument(
        "--lesson", action="append", default=[], metavar="NAME",
        help="count this lesson only, such as 2 or 02-constant-dose; may be repeated",
    )  # fmt: skip


def _add_fit(fit: argparse.ArgumentParser) -> None:
    fit.set_defaults(run=_fit)
    fit.add_argument("file", metavar="FILE", type=_path, help="CSV, TSV or xlsx; long or wide")
    for role in ("time", "dose", "count"):
        fit.add_argument(f"--{role}", metavar="COLUMN", help=f"the column that holds the {role}")
    fit.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    fit.add_argument(
        "--only", action="append", default=[], metavar="VALUE",
        help="the cell line or drug to fit, as VALUE or COLUMN=VALUE; 'all' pools them",
    )  # fmt: skip
    fit.add_argument(
        "--undosed", choices=("controls", "unused"), help="columns whose headings give no dose"
    )
    fit.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark")
    fit.add_argument("--encoding", metavar="NAME", help="a text file's encoding, such as cp1250")
    _add_whole(fit, "--resamples", 50, 5000, default=200, help="default: 200")
    _add_whole(fit, "--seed", 0, 2**63, default=0, help="default: 0")
    fit.add_argument(
        "--sandbox", metavar="OUT", type=_path, help="save the fitted model as a new sandbox file"
    )
    fit.add_argument("--plot", metavar="FILE.svg", type=_path, help="draw the counts and the fits")


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _add_whole(parser: argparse.ArgumentParser, flag: str, low: int, high: int, **how: Any) -> None:
    def read(text: str) -> int:
        if not text.strip().isdecimal() or not low <= int(text) <= high:
            raise argparse.ArgumentTypeError(
                f"must be a whole number from {low} to {high}, not {text!r}"
            )
        return int(text)

    parser.add_argument(flag, type=read, metavar="N", **how)


def _minutes(text: str) -> float:
    with suppress(ValueError):
        if 0.05 <= (minutes := float(text.replace(",", "."))) <= 100_000:
            return minutes
    raise argparse.ArgumentTypeError(f"must be a number from 0.05 to 100000, not {text!r}")


def _public_url(text: str) -> str:
    """Return the address as a browser would write it, with a slash at its end."""
    with suppress(ValueError):
        parts = urlsplit(text.strip() if "://" in text else f"https://{text.strip()}")
        usual_port = {"http": 80, "https": 443}.get(parts.scheme)
        host = parts.netloc.lower().encode("idna").decode().removesuffix(f":{usual_port}")
        path = parts.path.rstrip("/") + "/"
        plain = re.fullmatch(r"[\w.:\[\]-]+(/[\w.~-]+)*/", host + path, re.ASCII)
        if usual_port and plain and parts.port != 0 and not (parts.query or parts.fragment):
            return f"{parts.scheme}://{host}{path}"
    raise argparse.ArgumentTypeError(
        f"must be an address such as https://course.example/ or https://example.org/dosing/, not {text!r}"
    )


def _links(arguments: argparse.Namespace) -> None:
    try:
        links = binder_links(arguments.address, arguments.ref, arguments.scenario)
    except ValueError as error:
        raise Refusal(str(error)) from None
    for name, link in links.items():
        print(f"{name}:\n  {link}\n  {badge(name, link)}")


def _check(arguments: argparse.Namespace) -> int:
    from dosinglab.app.report import run_checks

    return run_checks(arguments.seed, arguments.trials, arguments.json)


def _fit(arguments: argparse.Namespace) -> None:
    from dosinglab.app.fit import run_fit

    try:
        run_fit(arguments)
    except ValueError as error:
        raise Refusal(str(error)) from None


def _au565(arguments: argparse.Namespace) -> None:
    try:
        measured.fetch(arguments.folder)
    except OSError as error:
        raise Refusal(str(error)) from None
    print(f"The AU565 counts are in {measured.cache_folder() / 'au565'}. Lesson 12 now shows them.")


def _course_in(folder: Path) -> Path:
    if not folder.is_dir():
        raise Refusal(f"{folder} is not a folder.")
    if not contents(folder):
        raise Refusal(f"{folder} holds no notebook. `dosinglab lab DIR` makes a folder of lessons.")
    return folder


@contextmanager
def _writing() -> Iterator[None]:
    """Turn bad input, and a file that cannot be written, into refusals."""
    try:
        yield
    except BrokenPipeError:
        raise
    except ValueError as error:
        raise Refusal(f"{error}.") from None
    except OSError as error:
        raise Refusal(f"cannot write {error.filename}: {error.strerror}.") from None


def _pages(arguments: argparse.Namespace) -> None:
    folder = _course_in(arguments.folder)
    from dosinglab.app.pages import site

    with _writing():
        if arguments.out is None:
            site.fill_cache(folder)
            site.fetch_runtime()
        else:
            site.build(folder, arguments.out, arguments.live)


def _sheets(arguments: argparse.Namespace) -> None:
    from dosinglab.app import sheets

    with _writing():
        if arguments.practice:
            sheets.copy_for_practice(arguments.folder)
        else:
            sheets.copy_to_course(arguments.folder, arguments.seed)


def _answers(arguments: argparse.Namespace) -> None:
    course = _course_in(arguments.course)
    from dosinglab.app.answers.report import run_answers

    with _writing():
        run_answers(arguments.folder, arguments.out, course, arguments.lesson)


def _serve(arguments: argparse.Namespace) -> None:
    _course_in(arguments.folder)
    # Imported late, so that --help and refusals come at once.
    from dosinglab.app.server import Options, serve

    try:
        serve(Options(**vars(arguments)))
    except (OSError, OverflowError) as error:
        raise Refusal(f"cannot listen on {arguments.ip}, port {arguments.port}: {error}") from None


def _lab(arguments: argparse.Namespace) -> None:
    folder = arguments.folder
    try:
        copied, kept = copy_lessons(folder)
    except OSError as error:
        raise Refusal(f"cannot copy the lessons to {folder}: {error.strerror}.") from None
    print(
        f"Lessons in {folder}: {len(copied)} copied, {len(kept)} of yours left as they are.\n"
        "To study the problem sheets alone, see `dosinglab sheets --help`.",
        flush=True,
    )
    from dosinglab.app.lab import open_lab

    open_lab(folder, arguments.port, arguments.open_browser)
