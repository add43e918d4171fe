"""The Offers sheet in a real LibreOffice, with the add-in."""

from pytest import approx

from tests.libreoffice.test_template import named, saved, type_in
from tests.offers import MOTOR, running_cost
from tests.office import needs_libreoffice
from xl.template import example

pytestmark = needs_libreoffice


def test_the_sheet_follows_the_item_on_parameters(planner, tmp_path):
    item = MOTOR | {"unit_cost": 101}
    type_in(planner, item | {"holding_cost": 25.25})
    planner.type("offers_unit_cost", 101)
    rows = named(saved(planner, tmp_path / "saved.xlsm"), "offers_results")
    totals = [
        running_cost(item, offer) + 0.1 * offer.get("investment", 0)
        for offer in ({}, *example.OFFERS)
    ]
    assert [row[1] for row in rows if row[0]] == approx(totals)
    assert rows[totals.index(min(totals))][-1] == "best"
