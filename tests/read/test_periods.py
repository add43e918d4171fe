from datetime import date

import pytest

from xl.read.sales.periods import When, read_when


@pytest.mark.parametrize(
    ("text", "when"),
    [
        ("Absatz März 2024", When("month", 3, 2024)),
        ("Ventas dic-24", When("month", 12, 2024)),
        ("juil. 2024", When("month", 7, 2024)),
        ("Kalenderwoche 5/2024", When("week", 5, 2024)),
        ("Settimana 12", When("week", 12)),
        ("2024-S11", When("week", 11, 2024)),
        ("lundi 1er avril 2024", When("day", date(2024, 4, 1).toordinal(), 2024)),
        ("terça-feira, 2 de abril de 2024", When("day", date(2024, 4, 2).toordinal(), 2024)),
        ("3 months ago", When("month", -3)),
        ("N-3", When("", -3)),
        ("This month", When("month", 0)),
        ("Week -2", When("week", -2)),
    ],
)
def test_periods_in_other_words(text, when):
    assert read_when(text).first == when
