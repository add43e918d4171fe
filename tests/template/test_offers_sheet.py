"""The Offers sheet of both editions, typed into and recalculated."""

import math

import numpy as np
import pytest
from pytest import approx

from qrla.fields.offers import OFFER_TERMS, TODAY
from tests.offers import (
    MOTOR,
    plan_of,
    random_item,
    random_offer,
    running_cost,
    table_of,
    total_cost,
)
from tests.office import needs_libreoffice, recalculate
from tests.workbooks import Live, cell, loaded, spoiled
from xl.template.build import template_bytes

COLUMNS = ("offer", *OFFER_TERMS)
SHOWN = ("offer", "total", "saving", "price", "wins_below", "q", "r", "outcome")


@pytest.fixture(scope="module", params=[False, True], ids=["add-in", "portable"])
def book(request):
    return Live(template_bytes(request.param))


def compare(book, item, offers):
    """Type in an item and its offers, and give the rows of the comparison that are in use."""
    holding = item.get("holding_cost") or item["holding_rate"] * item["unit_cost"]
    book.type_in(item | {"holding_cost": holding})
    book["offers_unit_cost"] = item.get("unit_cost")
    book["offers_holding_follows"] = "no" if "holding_cost" in item else "yes"
    header = book.read("offers_table").rows[0]
    book.write("offers_table", [header, *([o.get(name) for name in COLUMNS] for o in offers)])
    rows = book.read("offers_results").rows
    return [dict(zip(SHOWN, row, strict=True)) for row in rows if row[0]]


@pytest.mark.parametrize("seed", range(6))
def test_the_comparison_is_that_of_enumeration(book, seed):
    random = np.random.default_rng(seed)
    item = random_item(random, item="A")
    offers = [random_offer(random, item) | {"offer": f"No. {n}"} for n in range(8)]
    totals = [total_cost(item, offer) for offer in ({}, *offers)]
    rows, (least, second, *_) = compare(book, item, offers), sorted(totals)
    for row, offer, total in zip(rows, ({}, *offers), totals, strict=True):
        assert row["offer"] == offer.get("offer", TODAY)
        if total == math.inf:
            assert row["outcome"].startswith("error: ")
            continue
        assert (row["total"], row["saving"]) == approx((total, totals[0] - total), abs=1e-3)
        assert row["outcome"] == {least: "best", second: "runner-up"}.get(total, "loses")
        if total > least:
            level = total_cost(item, offer | {"unit_cost": row["wins_below"], "discount": 0})
            assert level == approx(least, rel=1e-8)
    # The bars leave out only the purchases that every offer pays.
    bars = np.array(
        [[x if isinstance(x, int | float) else 0 for x in y] for _, y in book.series("Each offer")]
    )
    met = np.isfinite(totals)
    paid = item["demand"] * min(row["price"] for row, ok in zip(rows, met, strict=True) if ok)
    assert bars.sum(axis=0)[met] + paid == approx(np.array(totals)[met])


@pytest.mark.parametrize(
    "more",
    [
        {"expedite_cost": 400, "expedite_exponent": 2, "delta": 0.001, "min_setup_cost": 60},
        {"shortage_cost": 90, "fill_rate": 0.8},
        {"review_period": 14, "order_up_to": 1},
        {"holding_rate": 1.5},
    ],
)
def test_it_agrees_with_the_plan_whatever_else_is_on_parameters(book, more):
    offers = [
        {"lead_time": 14, "lead_time_cost": 100},
        {"lead_time": 0, "lead_time_cost": 200},
        {"lead_time": 56, "setup_cost": 120, "discount": 0.01},
        {"setup_cost": 50, "investment": 700},
    ]
    rows, table = compare(book, MOTOR | more, offers), table_of(plan_of([MOTOR | more], offers))
    assert [row["total"] for row in rows] == approx(table["total_cost"])
    prices = [row["wins_below"] if row["outcome"] != "best" else math.nan for row in rows]
    assert prices == approx(table["price_to_win"], nan_ok=True)


def test_the_advice_names_the_best_offer_and_its_saving(book):
    saving = running_cost(MOTOR) - running_cost(MOTOR, {"unit_cost": 160})
    compare(book, MOTOR, [{}, {"offer": "Brix", "unit_cost": 160}])
    assert book["offers_advice"].startswith('Take "Brix"')
    assert f"is {saving:,.0f} less" in book["offers_advice"]
    for offers in ([], [{"offer": "The same", "lead_time": 56}]):
        compare(book, MOTOR, offers)
        assert book["offers_advice"].startswith("Keep today's terms")
    compare(book, MOTOR | {"sigma": -1}, [])
    assert book["offers_advice"].startswith("No answer")


def test_an_offer_that_cannot_be_compared_says_why(book):
    item = MOTOR | {"unit_cost": None, "holding_cost": 42, "gamma": None}
    offers = {
        "must be": {"moq": "lots"},
        "today": {"unit_cost": 5},
        "cost of capital": {"setup_cost": 9, "investment": 9},
        "no terms": {"offer": "Empty"},
    }
    _, *bad, good = compare(book, item, [*offers.values(), {"lead_time": 7}])
    for row, words in zip(bad, offers, strict=True):
        assert row["outcome"].startswith("error: ") and words in row["outcome"]
    assert good["outcome"] == "best"
    assert good["total"] == approx(running_cost(MOTOR, {"lead_time": 7}) - 260 * 168)


@needs_libreoffice
def test_libreoffice_gives_the_portable_sheet_the_add_ins_figures(tmp_path):
    (source := tmp_path / "typed.xlsx").write_bytes(spoiled(template_bytes(True)))
    recalculate(source, tmp_path / "calculated.xlsx")
    ours, theirs = (
        [c.value or "" for row in cell(loaded(file, values=True), "offers_results") for c in row]
        for file in (template_bytes(False), (tmp_path / "calculated.xlsx").read_bytes())
    )
    assert "best" in ours and theirs == approx(ours)
