"""Shortage costs and ordering at every review, in cells, buttons and the command."""

import json

import pytest

from tests.reference import ROOT
from tests.workbooks import Live
from xl import actions, udfs
from xl.cli import main
from xl.template.saved import SavedWorkbook

# A week sells 70, and four weeks are exposed, with a standard deviation of 40. At 0.35 a unit
# short, x = 3.65·70/(0.35·3650) = 0.2. So k = 0.75, r = 310, and at most 10 of the 70 are short.
WEEKLY = dict(demand=3650, sigma=20, holding_cost=3.65, setup_cost=0, lead_time=21)
EVERY_WEEK = [["Review period (weeks)", 1], ["Order at every review", "yes"]]
PRICED = [*EVERY_WEEK, ["shortage_cost", 0.35]]


def test_from_a_shortage_cost_to_a_fill_rate_and_back():
    assert udfs.QRLA_R(**WEEKLY, options=PRICED) == pytest.approx(310)
    assert udfs.QRLA_BEST_FILL(**WEEKLY, shortage_cost=0.35, options=EVERY_WEEK) == pytest.approx(
        6 / 7
    )
    price = udfs.QRLA_SHORTAGE_COST(**WEEKLY, fill_rate=[6 / 7, 2], options=EVERY_WEEK)
    assert price == [[pytest.approx(0.35), "#NUM!"]]
    assert udfs.QRLA_FILL(0, 310, **WEEKLY, options=PRICED) == pytest.approx(6 / 7)


def test_the_sentence():
    assert udfs.QRLA_WHY(**WEEKLY, options=PRICED).startswith(
        "At every review, order up to a stock position of 310: that costs 237"
    )
    floored = udfs.QRLA_WHY(**WEEKLY, fill_rate=0.9, pack=12, options=PRICED)
    assert floored.startswith("At every review, order enough lots of 12 to lift the stock position")
    assert "Shortages cost at most 127." in floored  # 0.35 · 10% of 3,650
    assert floored.endswith("a lower fill rate than yours would be cheaper.")


def test_the_command(capsys):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in WEEKLY.items()]
    flags += ["--review-period=7", "--order-up-to", "--json"]
    assert main(["solve", *flags, "--shortage-cost=0.35"]) == 0
    shown = json.loads(capsys.readouterr().out)
    assert (shown["reorder_point"], shown["annual_shortage_cost"]) == pytest.approx((310, 182.5))
    assert main(["solve", *flags]) == 2
    assert "--fill-rate: fill_rate is missing" in capsys.readouterr().err


def test_what_matters_most_counts_the_shortages():
    book = Live()
    book.type_in(WEEKLY | {"review_period": 7, "order_up_to": "yes", "shortage_cost": 0.35})
    assert actions.run("run_tornado", book).ok
    swings = {row[0]: row[3:] for row in book.read("tornado_results").rows}

    def total(p):  # h·s + p·d·B/Q at the best k
        return 40 * (3.65 * (p * 3650 / 70 - 3.65)) ** 0.5

    assert swings["Shortage cost"] == pytest.approx([total(p) - total(0.35) for p in (0.28, 0.42)])


def test_the_first_template_can_vary_a_shortage_cost_though_it_has_no_cell_for_it():
    host = SavedWorkbook(ROOT / "tests/data/format-1.xlsm")
    for setting, value in (("field", "shortage_cost"), ("from", 1), ("to", 1000)):
        host.write(f"sensitivity_{setting}", [[value]])
    assert actions.run("run_sensitivity", host).ok
    costs = host.read("sensitivity_results").rows[-1]
    assert costs[1] == pytest.approx(3342.4, abs=0.05)
    assert costs[-1] > 4000
