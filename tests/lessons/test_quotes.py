import pytest

from tests.quotes import quoted


@pytest.mark.parametrize(
    "text", ["10", "1.5", "1,200", "1%", "1e-3", "1 × 10⁻⁵", "21", "0.1", "−1", "-1", "3,1"]
)
def test_part_of_a_number_is_no_quote(text):
    assert not quoted("1", f"It opens at {text} and falls.")


@pytest.mark.parametrize("text", ["opens at 1.", "opens at 1, and", "(opens at 1)", "opens at 1"])
def test_punctuation_may_follow(text):
    assert quoted("opens at 1", text)
