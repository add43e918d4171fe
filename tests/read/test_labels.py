import math
import re

import pytest

from qrla import InputError
from qrla.fields.lists import COLUMNS
from qrla.fields.model import INPUTS
from tests.reference import ROOT
from xl.read.labels import meanings, read_label
from xl.read.vocabulary.languages import data_of, listed


@pytest.mark.parametrize("field", COLUMNS.values(), ids=COLUMNS)
def test_every_field_is_known_by_its_own_words(field):
    for text in (field.name, field.label, field.heading, field.symbol or field.name):
        assert read_label(text, COLUMNS) == (field, 1)
    for text in (field.name.upper(), *listed(data_of("en")["columns"].get(field.name, ""))):
        assert field in [meaning.field for meaning in meanings(text, COLUMNS)], text


@pytest.mark.parametrize(
    ("text", "name", "factor"),
    [
        ("SKU", "item", 1),
        ("Planned deliv. time", "lead_time", 1),
        ("Std price", "unit_cost", 1),
        ("Part No.", "item", 1),
        ("ItemCode", "item", 1),
        ("Product name", "description", 1),
        ("Annual demand", "demand", 1),
        ("Annual Demand (D)", "demand", 1),
        ("Demand (per month)", "demand", 12),
        ("AVG_DAILY_USAGE", "demand", 365),
        ("Demand [pcs/wk]", "demand", 365 / 7),
        ("Usage, last 6 months", "demand", 2),
        ("Demand 2024", "demand", 1),
        ("Demand per working day", "demand", 365 * 5 / 7),
        ("Std dev (daily)", "sigma", math.sqrt(7)),
        ("St. dev. of monthly demand", "sigma", math.sqrt(7 * 12 / 365)),
        ("Demand StdDev weekly", "sigma", 1),
        ("Carrying cost ($/unit/month)", "holding_cost", 12),
        ("H (Annual Holding Cost per Unit)", "holding_cost", 1),
        ("Holding cost (% p.a.)", "holding_rate", 1),
        ("Inventory Carrying Cost Rate (C)", "holding_rate", 1),
        ("Std cost (EUR)", "unit_cost", 1),
        ("Cost per unit", "unit_cost", 1),
        ("Cost per order", "setup_cost", 1),
        ("Fixed cost", "setup_cost", 1),
        ("Set-up cost (£)", "setup_cost", 1),
        ("A0", "setup_cost", 1),
        ("Target service level (%)", "fill_rate", 1),
        ("Lead time (weeks)", "lead_time", 7),
        ("Supplier LT (w)", "lead_time", 7),
        ("Lead time (business days)", "lead_time", 1.4),
        ("Lead time std dev (weeks)", "lead_time_sd", 7),
        ("Min. order qty", "moq", 1),
        ("Order multiple", "pack", 1),
        ("Re-order point", "current_reorder_point", 1),
        ("Today's order quantity", "current_order_quantity", 1),
    ],
)
def test_headers_as_people_write_them(text, name, factor):
    field, found = read_label(text, COLUMNS)
    assert (field.name, found) == (name, pytest.approx(factor))


@pytest.mark.parametrize(
    "text",
    [
        "Demand (000s)",
        "Planned order qty",
        "Expected reorder point",
        "Demand (K)",
        "Annual demand ($)",
        "Demand week 1",
        "Average demand, last 12 months",
        "Lead time demand",
        "Std dev of lead time demand",
        "Std dev (days)",
        "Std dev (%)",
        "Demand variance",
        "Safety lead time",
        "Lead time (m)",
        "Lead time (days or weeks)",
        "Annual ordering cost",
        "Total cost",
        "Price per 100",
        "MOQ (cases)",
        "Minimum order value",
        "Cycle service level",
        "Safety stock",
    ],
)
def test_a_header_that_only_resembles_a_field_is_not_read(text):
    assert meanings(text, COLUMNS) == []


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("demnad", "demand"),
        ("mqo", "moq"),
        ("holding_cots", "holding_cost"),
        ("Fill rte", "fill_rate"),
    ],
)
def test_a_misspelt_name_gets_a_suggestion(text, meant):
    with pytest.raises(InputError, match=f"did you mean {meant}"):
        read_label(text, INPUTS)


def test_the_headers_in_the_manual_mean_what_it_says():
    manual = (ROOT / "docs/item-lists.md").read_text(encoding="utf-8")
    table = manual.partition("## Columns")[2].partition("### Units")[0]
    rows = re.findall(r"^\| `(\w+)` \| (.*?) \|", table, re.MULTILINE)
    assert len(rows) > 10
    for name, headers in rows:
        assert {read_label(text, COLUMNS)[0].name for text in headers.split(", ")} == {name}
