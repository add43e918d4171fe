"""What a plan says of its history: the warnings of each item, and the notes for all."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import qrla

COSTS = dict(holding_cost=2, setup_cost=20, fill_rate=0.95, lead_time=7)
NAN = np.nan


def planned(*sales, period="week", **columns):
    return qrla.plan(sales, period, **COSTS | columns)


def said(plan, words):
    return any(words in note for note in plan.notes)


@pytest.mark.parametrize(
    ("sales", "warnings"),
    [
        ([5] * 12, []),
        ([5] * 11, ["short history: only 11 months"]),
        ([NAN, 5, 5], ["short history: only 2 months"]),
        ([5] * 12 + [NAN], ["no record after month 12"]),
        ([5, 5, NAN, NAN], ["short history", "no record after month 2"]),
        ([9, 0, 0] * 4, ["lumpy"]),
        ([9, 0, 0] * 5, []),
        ([0] * 20 + [9] * 4, ["new: 20 months of 0 before its first sale"]),
        ([0] * 20 + [9, 0, 0, 9, 0, 0, 9], ["lumpy"]),
        (([10] * 9 + [50] * 3) * 2, ["seasonal or trending: its busiest spell sold 2.5 times"]),
        ([0] * 12, []),
    ],
)
def test_the_warnings_of_a_history(sales, warnings):
    plan = planned(sales, period="month", calibrate=False)
    (text,) = plan.columns["history_warning"]
    found = text.split("; ") if text else []
    assert [a[: len(b)] for a, b in zip(found, warnings, strict=True)] == warnings
    assert said(plan, "history warning: 1 with") == bool(warnings)


def test_an_item_with_under_two_periods_needs_its_own_demand_and_sigma():
    one, two = [NAN, NAN, 7], [NAN, 4, 10]
    plan = planned(one, one, two, demand=[500, 500, 500], sigma=[None, 3, 3], calibrate=False)
    assert list(plan.errors) == [0]
    assert "fewer than two periods" in plan.columns["status"][0]
    assert "planned with the list's demand and sigma" in plan.columns["history_warning"][1]
    assert_allclose(plan.columns["demand"], [NAN, 500, 365])
    for name in ("plain_sigma", "sigma"):
        assert_allclose(plan.columns[name], [NAN, 3, 18**0.5])
    assert plan.columns["history_periods"].tolist() == [1, 1, 2]
    assert plan.columns["sigma_reason"] == ["", "", "not calibrated"]
    assert said(plan, "replaces the list's own")
    assert not said(planned(one, two, demand=[500, None], sigma=3), "replaces the list's own")


def test_the_reason_gives_each_step_that_widened_sigma():
    # The runs have 3050/35 for a plain variance of 400/7, and the mean adds 2/8 to that.
    plan = planned([10, 10, 10, 10, 0, 0, 20, 20], [10] * 8, [0, 20] * 4, moq=1e6)
    assert plan.columns["sigma_reason"] == [
        "widened 23% for runs of busy periods, then 12% for the uncertain mean",
        "",
        "widened 12% for the uncertain mean",
    ]
    assert said(plan, "made at week 5, week 6, week 7, week 8 needed σ × 1.00, 1.00, 1.00, 1.00. E")


@pytest.mark.parametrize(
    ("words", "sales", "otherwise"),
    [
        ("less than a year", [5] * 51, [5] * 52),
        ("too short or too empty", [5] * 3, [5] * 4),
        ("even σ × 10 missed", [5, 6] * 9 + [900] * 2, [5, 6] * 10),
        ("today's plan needed more", [100] * 9 + [900] + [100] * 42, [100] * 52),
    ],
)
def test_a_note_is_given_only_where_it_applies(words, sales, otherwise):
    assert said(planned(sales), words)
    assert not said(planned(otherwise), words)


def test_a_review_period_that_was_assumed_is_mentioned():
    def notes(given):
        plan = planned([5] * 9, [5] * 9, review_period=given)
        return [note.split(" is the")[0] for note in plan.notes if "once a week" in note]

    assert notes(None) == ["The review period"]
    assert notes([3, None]) == ["Where it is blank, the review period"]
    assert notes(3) == []
