"""Expected values that do not come from the code under test."""

import csv
import math
import os
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent

# The paper's example. It states σ = 15, but its printed figures follow only from 15/√7.
EXAMPLE = {
    "demand": 700,
    "sigma": 15 / math.sqrt(7),
    "holding_cost": 25,
    "setup_cost": 300,
    "fill_rate": 0.975,
    "expedite_cost": 1000,
    "expedite_exponent": 3,
    "delta": 0.0001,
    "gamma": 0.1,
}

# Table 1 and the worked example, as printed.
FILL_RATES = (0.96, 0.97, 0.975, 0.98, 0.99)
PUBLISHED = {
    "order_quantity": ("110.74", "113.32", "115.59", "119.00", "133.86"),
    "safety_factor": ("0.3131", "0.5629", "0.7293", "0.9460", "1.7613"),
    "reorder_point": ("64.48", "63.04", "62.27", "61.51", "60.78"),
    "best_lead_time": ("31.65", "29.46", "28.14", "26.62", "22.38"),
    "best_setup_cost": ("158.19", "161.89", "165.13", "170.00", "191.23"),
    "lead_time_cost": ("10.81", "13.42", "15.39", "18.19", "30.59"),
    "investment": ("6399.7", "6168.6", "5970.3", "5680.1", "4502.9"),
    "annual_cost": ("3186.9", "3280.0", "3342.4", "3423.9", "3729.9"),
}

# Its plain EOQ is 200, at 400 a year.
PLAIN_ITEM = dict(
    demand=1000, sigma=10, holding_cost=2, setup_cost=40, fill_rate=0.95, lead_time=14
)
LEVER = {"expedite_cost": 100, "expedite_exponent": 2}

# Changes to that item that must be refused, the field at fault, and words of the message.
REFUSED = [
    ({"demand": None}, "demand", "demand is missing"),
    ({"demand": -1}, "demand", "demand is -1: it cannot be negative"),
    ({"sigma": math.inf}, "sigma", "infinite"),
    ({"sigma": "lots"}, "sigma", "'lots': it must be a number"),
    ({"sigma": True}, "sigma", "must be a number"),
    ({"lead_time": np.timedelta64(3, "D")}, "lead_time", "must be a number"),
    ({"holding_cost": 0}, "holding_cost", "above 0"),
    ({"fill_rate": 1}, "fill_rate", "no finite stock"),
    ({"fill_rate": 100}, "fill_rate", "no finite stock"),
    ({"fill_rate": 0.05}, "fill_rate", "Did you mean 0.95"),
    ({"fill_rate": 1.65}, "fill_rate", "not a z-score"),
    ({"fill_rate": 0.5}, "fill_rate", "above 0.5"),
    ({"fill_rate": 101}, "fill_rate", "below 1"),
    ({"lead_time": None}, "lead_time", "lead_time is missing"),
    ({"expedite_cost": 5}, "expedite_exponent", "when expedite_cost is 5"),
    ({"delta": 0.001}, "gamma", "when delta is 0.001"),
    ({"sigma": 0, "lead_time": None, **LEVER}, "sigma", "no finite optimum: give lead_time"),
    ({"lead_time": 0, **LEVER}, "lead_time", "no expediting can buy"),
    ({"min_lead_time": 15, **LEVER}, "min_lead_time", "15, above lead_time 14"),
    ({"min_setup_cost": 41, "delta": 0.1, "gamma": 0.1}, "min_setup_cost", "above setup_cost 40"),
    ({"sigma": 0, "setup_cost": 0}, "setup_cost", "give a setup_cost, sigma, moq or pack"),
    ({"moq": 20, "max_quantity": 10}, "moq", "moq is 20, above max_quantity 10"),
    ({"moq": 11, "max_quantity": 19, "pack": 10}, "max_quantity", "moq 11 and max_quantity 19"),
    ({"max_quantity": 9, "pack": 10}, "max_quantity", "multiple of pack 10"),
    ({"max_quantity": 0.5, "whole_units": True}, "max_quantity", "whole unit"),
    ({"whole_units": "perhaps"}, "whole_units", "yes or no"),
    ({"fill_rate": None, "shortage_cost": 0}, "fill_rate", "fill_rate is missing"),
    ({"shortage_cost": -2}, "shortage_cost", "cannot be negative"),
    ({"order_up_to": "yes"}, "review_period", "above 0 when order_up_to is yes"),
    ({"order_up_to": 500, "review_period": 7}, "order_up_to", "yes or no"),
    ({"demand": 1e300, "setup_cost": 1e300}, "demand", "check their units"),
]


def as_printed(value, printed):
    """The value with as many decimals as the printed figure has."""
    return f"{value:.{len(printed.partition('.')[2])}f}"


def cases():
    """(inputs, expected results) of 600 items solved by bisection in 50-digit arithmetic."""
    with (ROOT / "tests/data/optimum.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    split = []
    for row in rows:
        numbers = {name: float(text) for name, text in row.items() if text and name != "item"}
        inputs = {name: x for name, x in numbers.items() if not name.startswith("expected_")}
        expected = {n.removeprefix("expected_"): x for n, x in numbers.items() if n not in inputs}
        split.append((inputs, expected))
    return split


def real_data(name):
    """A file of the real data sets, which the project may not hold. Skips without QRLA_DATA."""
    if not os.environ.get("QRLA_DATA"):
        pytest.skip("set QRLA_DATA to the folder of the real data sets")
    return Path(os.environ["QRLA_DATA"]) / name


def columns(rows):
    """Rows of named numbers as named lists, with NaN where a row has no value."""
    names = dict.fromkeys(name for row in rows for name in row)
    return {name: [row.get(name, math.nan) for row in rows] for name in names}
