"""Columns of yes and no, of remarks, and of unknown words. A's plain lines come to 1,200."""

import pytest

from tests.read.sales.year import monthly


def lines(title, usual, other):
    return monthly(f"Item,Date,Qty,{title}", f"A,{{0}},100,{usual}", f"A,{{0}},10,{other}")


@pytest.mark.parametrize(
    ("title", "usual", "other", "demand"),
    [
        ("Is Return", "FALSE", "TRUE", 1080),
        ("is_return", "0", "1", 1080),
        ("Retoure", "nein", "ja", 1080),
        ("Credit note", "", "X", 1080),
        ("Returns", "0", "1", 1308),
        ("Is Transfer", "N", "Y", 1200),
        ("Scrapped", "False", "True", 1200),
        ("Deleted", "0", "1", 1200),
        ("Is Forecast", "0", "1", 1200),
        ("Received", "No", "Yes", 1320),
        ("Movement", "Goods issue", "GI reversal", 1080),
        ("Notes", "Sale", "Scrap", 1200),
        ("Memo", "Sold to Acme", "Goods received from Zed", 1200),
        ("Channel", "Online", "Target", 1320),
    ],
)
def test_a_column_says_what_a_line_is(plan, title, usual, other, demand):
    assert plan(lines(title, usual, other)).demand == {"A": demand}


@pytest.mark.parametrize(
    ("title", "usual", "other"),
    [
        ("Rodzaj", "Sprzedaż", "Przyjęcie"),
        ("区分", "売上", "仕入"),
        ("Remarks", "urgent delivery", "replaces damaged unit"),
        ("Bemerkung", "Lieferung", "Ersatz für Bruch"),
        ("Returned", "No", "Yes"),
    ],
)
def test_a_column_that_may_say_so_is_shown_with_its_totals(plan, title, usual, other):
    run = plan(lines(title, usual, other))
    assert run.demand == {"A": 1320}
    assert f'"{other}" (12 lines, 120 units)' in run.said
    kept = plan(lines(title, usual, other), f"--keep={title}={usual}")
    assert kept.demand == {"A": 1200}
    assert "Counted as sales" not in kept.said
