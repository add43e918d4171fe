import pytest

from qrla.words import amount, counted, some


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (5970.3, "5,970"), (1000.4, "1,000"), (115.59, "115.6"), (100, "100"), (10.26, "10.3"),
        (1.234, "1.23"), (0.012345, "0.0123"), (0.5, "0.5"), (0, "0"), (-12.34, "-12.3"),
        (-100, "-100"), (-2500.4, "-2,500"),
    ],
)  # fmt: skip
def test_an_amount_has_the_digits_that_matter(value, text):
    assert amount(value) == text


def test_counts_and_short_lists():
    assert [counted(n, "item") for n in (0, 1, 1200)] == ["0 items", "1 item", "1,200 items"]
    assert some("abc", 3) == "a, b, c"
    assert some(range(10)) == "0, 1, 2, 3, 4, 5, 6, 7 and 2 more"
