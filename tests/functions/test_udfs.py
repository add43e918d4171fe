"""The worksheet functions, called with what cells really hold."""

import inspect
import math
from datetime import date
from decimal import Decimal

import pytest

import qrla
from tests.reference import EXAMPLE, FILL_RATES, PUBLISHED, as_printed, cases
from xl import udfs
from xl.functions import FUNCTIONS

ITEM = (
    "demand, sigma, holding_cost, setup_cost, fill_rate, lead_time, expedite_cost, "
    "expedite_exponent, delta, gamma, moq, pack, options"
)
PAPER = [EXAMPLE.get(name) for name in ITEM.split(", ")[:10]]
EOQ = [1000, 0, 2, 40, 0.95, 14]  # q = 200 and the cost is 400
BLOCK = [[name, value] for name, value in EXAMPLE.items()]
GIVES = {
    "QRLA_Q": "order_quantity",
    "QRLA_R": "reorder_point",
    "QRLA_K": "safety_factor",
    "QRLA_L": "best_lead_time",
    "QRLA_A": "best_setup_cost",
    "QRLA_EAC": "annual_cost",
    "QRLA_LTCOST": "lead_time_cost",
    "QRLA_INVEST": "investment",
}


def changed(arguments, **changes):
    return dict(zip(ITEM.split(", "), arguments, strict=False)) | changes


def test_the_released_signatures():
    expected = dict.fromkeys([*GIVES, "QRLA_SS", "QRLA_POLICY", "QRLA_WHY"], ITEM) | {
        "QRLA_COST": f"order_quantity, reorder_point, {ITEM}",
        "QRLA_FILL": f"order_quantity, reorder_point, {ITEM}",
        "QRLA_SENSITIVITY": "field, values, inputs",
        "QRLA_FIT_EXPEDITE": "lead_times, costs",
        "QRLA_DELTA": "investment, setup_cost, new_setup_cost",
        "QRLA_PLAN": "table, inputs",
        "QRLA_DEMAND": "history, period",
        "QRLA_SIGMA": "history, period",
    }
    signatures = {name: inspect.signature(getattr(udfs, name)) for name in FUNCTIONS}
    assert {name: ", ".join(signatures[name].parameters) for name in expected} == expected


def test_help_fits_the_function_wizard():
    for function in FUNCTIONS.values():
        assert all(0 < len(part.help) <= 255 for part in (function, *function.arguments))


@pytest.mark.parametrize("name", GIVES)
def test_a_row_of_fill_rates_spills_table_1(name):
    [row] = getattr(udfs, name)(**changed(PAPER, fill_rate=list(FILL_RATES)))
    printed = PUBLISHED[GIVES[name]]
    assert tuple(map(as_printed, row, printed)) == printed


def test_safety_stock_is_k_sigma_root_l():
    assert udfs.QRLA_SS(*PAPER) == pytest.approx(
        0.7293 * EXAMPLE["sigma"] * math.sqrt(28.14 / 7), rel=1e-3
    )


def test_reference_cases_with_their_limits_in_options():
    for inputs, expected in cases():
        required = [inputs[name] for name in ITEM.split(", ")[:5]]
        options = [[name, x] for name, x in inputs.items() if name not in ITEM.split(", ")[:5]]
        assert udfs.QRLA_EAC(*required, options=options) == pytest.approx(
            expected["annual_cost"], rel=1e-8
        )


@pytest.mark.parametrize(
    "change",
    [
        {"demand": " 700 "},
        {"fill_rate": "97.5%"},
        {"fill_rate": 97.5},
        {"holding_cost": Decimal("25.0000")},
        {"setup_cost": "$300"},
        {"gamma": "10%"},
        {"lead_time": "", "moq": None, "pack": " "},
        {"demand": [[700.0]]},
        {
            "delta": None,
            "options": [["Setup cut per money invested", 0.0001], [None, None], ["moq", ""]],
        },
        {"delta": None, "gamma": None, "options": [["delta", "gamma"], [0.0001, 0.1]]},
        {"options": [["Lead time (weeks)", 5]]},
        {"delta": None, "options": [["moq", "delta"], [None, 0.0001]]},
        {"options": [["whole_units", "moq"], ["no", "5"]]},
    ],
    ids=str,
)
def test_ordinary_cells_give_the_clean_answer(change):
    assert f"{udfs.QRLA_EAC(**changed(PAPER, **change)):.1f}" == "3342.4"


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"demand": None}, "#VALUE!", "demand is missing"),
        ({"demand": ""}, "#VALUE!", "demand is missing"),
        ({"lead_time": None}, "#VALUE!", "lead_time is missing"),
        ({"demand": "many"}, "#VALUE!", "many"),
        ({"demand": "1,250"}, "#VALUE!", "1,250"),
        ({"demand": True}, "#VALUE!", "demand"),
        ({"lead_time": date(2026, 3, 1)}, "#VALUE!", "lead_time"),
        ({"demand": -5}, "#NUM!", "cannot be negative"),
        ({"fill_rate": 0.05}, "#NUM!", "Did you mean 0.95?"),
        ({"moq": "#N/A"}, "#N/A", "moq is #N/A"),
        ({"demand": "many", "pack": "#DIV/0!"}, "#DIV/0!", "pack is #DIV/0!"),
        ({"options": "#REF!"}, "#REF!", "options is #REF!"),
        ({"options": [["review_period", "#N/A"]]}, "#N/A", "review_period is #N/A"),
        ({"options": [["reveiw_period", 7]]}, "#VALUE!", "review_period"),
        ({"options": [[None, 7]]}, "#VALUE!", "has no label"),
        ({"options": 7}, "#VALUE!", "two columns"),
        ({"options": [["moq", 7], ["moq", 8]]}, "#VALUE!", "moq has two values"),
        ({"options": [["lead_time", 7]]}, "#VALUE!", "another value in options"),
        ({"demand": [[1], [2]], "sigma": [[1], [2], [3]]}, "#VALUE!", "ranges of one size"),
    ],
    ids=str,
)
def test_errors_are_excels_own_and_why_gives_the_cause(change, error, words):
    arguments = changed(EOQ, **change)
    assert udfs.QRLA_Q(**arguments) == udfs.QRLA_POLICY(**arguments) == error
    assert udfs.QRLA_COST(200, 40, **arguments) == error
    assert words in udfs.QRLA_WHY(**arguments)


def test_true_is_not_served_the_cached_answer_for_1():
    assert udfs.QRLA_Q(**changed(EOQ, pack=1.0)) == 200
    assert udfs.QRLA_Q(**changed(EOQ, pack=True)) == "#VALUE!"


def test_a_bad_row_spoils_only_itself():
    column = [[1000], ["#N/A"], [None], [-1], [0], ["4000"]]
    arguments = changed(EOQ, demand=column, moq=[[None]] * 5 + [[450]])
    assert udfs.QRLA_Q(**arguments) == [[200], ["#N/A"], ["#VALUE!"], ["#NUM!"], [0], [450]]
    header, *rows = udfs.QRLA_POLICY(**arguments)
    assert (header[0], header[-1]) == ("Order quantity (units)", "Status")
    assert [row[-1].partition(":")[0] for row in rows] == [
        "ok",
        "error",
        "error",
        "error",
        "no demand",
        "ok",
    ]


def test_a_column_against_a_row_gives_a_grid():
    grid = udfs.QRLA_Q(**changed(EOQ, demand=[[1000], [4000]], setup_cost=[10, "#N/A", 90]))
    assert grid == [[100, "#N/A", 300], [200, "#N/A", 600]]


def test_policy_keeps_the_row_order_that_saved_workbooks_index():
    assert [label.partition(" (")[0] for label, _ in udfs.QRLA_POLICY(*EOQ)][:17] == [
        *("Order quantity", "Reorder point", "Safety stock", "Safety factor", "Best lead time"),
        *("Best setup cost", "Lead-time cost", "Investment", "Annual cost", "Ordering"),
        *("Expediting", "Holding cycle stock", "Holding safety stock", "Capital invested"),
        *("Average stock", "Guaranteed fill rate", "Status"),
    ]


@pytest.mark.parametrize("demand", [701.25, [[702.25], [703.25]]])
def test_nine_functions_solve_once(demand, monkeypatch):
    calls, solve = [], qrla.solve
    monkeypatch.setattr(qrla, "solve", lambda **inputs: calls.append(inputs) or solve(**inputs))
    for name in [*GIVES, "QRLA_SS"]:
        getattr(udfs, name)(**changed(PAPER, demand=demand))
    assert len(calls) == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            changed(PAPER),
            "Order 115.6 units whenever the stock position is 62.3 or less, pay 15.4 an order "
            "for a lead time of 28.1 days, and invest 5,970 to cut the setup cost to 165.1: that "
            "costs 3,342 a year and guarantees a 97.5% fill rate.",
        ),
        (changed(EOQ, demand=0), "no demand"),
        (changed(EOQ), "No safety stock is needed"),
        (changed(EOQ, moq=300), "as small as the minimum order quantity allows"),
        (changed(EOQ, pack=50), "4 packs of 50"),
        (changed(EOQ, moq=1200.2, pack=0.25), "Order 1,200.25 units"),
        (changed(EOQ, options=[["max_quantity", 99]]), "as large as the maximum"),
        (changed(PAPER, lead_time=21), "shorter than today's does not pay"),
        (changed(PAPER, options=[["min_lead_time", 40]]), "lead time is at its shortest"),
        (changed(PAPER, options=[["min_setup_cost", 200]]), "setup cost is at its lowest"),
        (changed(PAPER, setup_cost=100), "Cutting the setup cost does not pay"),
    ],
)
def test_why_says_what_to_do_and_what_binds(arguments, words):
    assert words in udfs.QRLA_WHY(**arguments)


def test_why_does_not_blame_a_limit_that_is_slack():
    assert "allows" not in udfs.QRLA_WHY(**changed(EOQ, moq=100, options=[["max_quantity", 300]]))


def test_cost_and_fill_of_a_planners_own_policy():
    item = [730, 10, 2, 50, 0.95, 7]  # mean demand in the lead time is 14
    assert udfs.QRLA_COST([[100], [50]], 14, *item) == [[pytest.approx(465)], [pytest.approx(780)]]
    assert udfs.QRLA_FILL(100, 14, *item) == pytest.approx(1 - 10 / 2 / 100)
    assert (udfs.QRLA_FILL(0, 14, *item), udfs.QRLA_FILL(100, None, *item)) == ("#NUM!", "#VALUE!")


def test_sensitivity_has_table_1s_layout():
    header, *rows = udfs.QRLA_SENSITIVITY(
        "Fill rate", [[rate] for rate in (*FILL_RATES, None, 1)], BLOCK
    )
    assert header[1:] == [*FILL_RATES, 1]
    for (_, *values, refused), printed in zip(rows, PUBLISHED.values(), strict=True):
        assert (tuple(map(as_printed, values, printed)), refused) == (printed, "#NUM!")


def test_sensitivity_in_another_unit():
    table = udfs.QRLA_SENSITIVITY("Lead time (weeks)", [1, 2], BLOCK)
    assert (table[0], table[4]) == (["Lead time (weeks)", 1, 2], ["Best lead time (days)", 7, 14])


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (("colour", [1], BLOCK), "#VALUE!"),
        ((None, [1], BLOCK), "#VALUE!"),
        (("#N/A", [1], BLOCK), "#N/A"),
        (("moq", None, BLOCK), "#VALUE!"),
    ],
)
def test_sensitivity_refuses(arguments, error):
    assert udfs.QRLA_SENSITIVITY(*arguments) == error


def test_the_fitting_functions():
    (a,), (b,) = udfs.QRLA_FIT_EXPEDITE([[7], ["2 weeks"], [None]], [1000, "$125", None])
    assert (a, b) == pytest.approx((1000, 3))
    assert udfs.QRLA_FIT_EXPEDITE([7, 14], [5, None]) == "#VALUE!"
    assert udfs.QRLA_FIT_EXPEDITE(None, None) == "#VALUE!"
    assert udfs.QRLA_FIT_EXPEDITE([7, 14], [5, 6]) == "#NUM!"
    assert udfs.QRLA_FIT_EXPEDITE([7, "#N/A"], [5, 4]) == "#N/A"
    deltas = udfs.QRLA_DELTA([[2], [None], ["#REF!"], [0]], math.e, 1)
    assert deltas == [[pytest.approx(0.5)], ["#VALUE!"], ["#REF!"], ["#NUM!"]]
