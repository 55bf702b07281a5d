"""A learner's code, as the page's worker runs it."""

import json
import sys

import pytest

import dosinglab as dl
from dosinglab.kit import Exercise
from dosinglab.kit.browser.attempt import MOST_CHARACTERS, attempt

CHECK = "factor = 2\nExercise(lambda x: factor * x, [{'x': 3}, {'x': 0}]).check(double)"


def run(code, lesson=None, check=CHECK):
    printed = []
    names = lesson or {"Exercise": Exercise, "dl": dl}
    return json.loads(attempt(names, code, check, printed.append)) | {"printed": "".join(printed)}


def test_a_right_function_passes_and_its_output_and_last_value_are_shown():
    result = run("import sys\ndef double(x):\n    return 2 * x\nprint('a', file=sys.stderr)\n1 + 1")
    assert (result["passed"], result["printed"], result["error"]) == (True, "a\n2\n", "")


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("x = 1\ndef double(x)\n    return x", "Line 2: def double(x)\nSyntaxError: expected ':'"),
        (
            "def double(x):\n    y = 6\n    return y if 1 / x else 0",
            "Line 3: return y if 1 / x else 0\nZeroDivisionError: division by zero",
        ),
        (
            "def half():\n    return {}[1]\n\nhalf()",
            "Line 4: half()\nLine 2: return {}[1]\nKeyError: 1",
        ),
        ("def f():\n    return f()\nf()", "Line 3: f()\nLine 2: return f()\nRecursionError"),
        ("\ndl.preset('x')", "Line 2: dl.preset('x')\nValueError"),
        ("raise SystemExit", "Line 1: raise SystemExit\nSystemExit"),
        ("return 1", "Line 1: return 1\nSyntaxError: 'return' outside function"),
        ("", "Your code could not be checked.\nNameError: name 'double' is not defined"),
        (
            "import nothing.at_all",
            "Line 1: import nothing.at_all\nThis page has no package nothing.",
        ),
    ],
)
def test_an_error_names_the_learners_lines_alone(code, error):
    result = run(code)
    assert result["error"].startswith(error) and not result["passed"]
    assert ".py" not in result["error"]


def test_optimize_says_when_it_needs_scipy(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)
    assert "scipy" not in run("dl.optimize(dl.preset('linear-I'), 100, steps=20)")["error"]
    model = "dl.Model(0.04, 0, 0.001, 0.004, 10, dl.Hill(0.08, 1, 3), dl.Linear(0.001))"
    assert "optimize needs scipy" in run(f"dl.optimize({model}, 100, steps=20)")["error"]


def test_output_and_errors_are_capped():
    result = run("for _ in range(50_000): print('four')\nraise ValueError('x' * 10**6)")
    assert (
        result["printed"][MOST_CHARACTERS:] == "\n[The output is cut off after 10,000 characters.]"
    )
    assert len(result["error"]) == MOST_CHARACTERS


def test_no_run_leaves_a_name_behind_and_the_check_replaces_none():
    lesson = {"Exercise": Exercise}
    assert run("factor = 1\ndef double(x): return (factor + 1) * x", lesson)["passed"]
    assert not run("pass", lesson)["passed"] and list(lesson) == ["Exercise"]


def test_pasted_indentation_of_any_kind_runs():
    assert run("def double(x):\n\ty = x\n\xa0\xa0\xa0\xa0y += x\n    return y")["passed"]


def test_a_check_that_gives_no_verdict_is_no_pass():
    result = run("double = 1", check="double == 2")
    assert (result["verdict"], result["passed"]) == ("False", False)
