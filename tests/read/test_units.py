"""The length of each period, and what it does to a rate, a spread and a time."""

import pytest

from qrla.fields.lists import COLUMNS
from tests.read.lists import read_text
from xl.read.values import read_value

DAYS = {
    "hour": 1 / 24,
    "day": 1,
    "working day": 7 / 5,
    "week": 7,
    "fortnight": 14,
    "month": 365 / 12,
    "quarter": 365 / 4,
    "year": 365,
}


@pytest.mark.parametrize(("period", "days"), DAYS.items())
def test_a_period_in_a_cell(period, days):
    assert read_value(COLUMNS["lead_time"], f"3 {period}s") == pytest.approx(3 * days)
    assert read_value(COLUMNS["demand"], f"3 per {period}") == pytest.approx(3 * 365 / days)
    assert read_value(COLUMNS["sigma"], f"3 per {period}") == pytest.approx(3 * (7 / days) ** 0.5)


@pytest.mark.parametrize(("adjective", "times"), [("Fortnightly", 365 / 14), ("Quarterly", 4)])
def test_a_period_in_a_header(tmp_path, adjective, times):
    items = read_text(tmp_path, f"Item,{adjective} demand\nA,300\n")
    assert items.values["demand"] == pytest.approx([300 * times])
