"""The formulas of the week's sheets: the item in view, and the line that warns."""

import numpy as np
import pytest

from tests.workbooks import Live, loaded
from xl import actions
from xl.cells import CellError
from xl.jobs import invented
from xl.jobs.week import layout
from xl.template.build import template_bytes
from xl.template.engine import BUTTONS_WORK, Engine
from xl.write.week.view import DIGITS, packed


@pytest.fixture
def book():
    return Live()


@pytest.mark.parametrize("index", [1, 6, 120])
def test_the_view_follows_its_drop_down_and_parameters_gets_the_same_policy(book, index):
    row = layout.PLAN.records(layout.PLAN.find(book))[index]
    book["view_item"] = f"{row['item']} at {row['location']}"
    policy = [row[name] for name in ("order_quantity", "reorder_point", "annual_cost")]
    _, q, r, _, cost, *_ = book.read("view_figures").rows[0]
    assert [q, r, cost] == pytest.approx(policy)

    [sold] = [
        x for x in invented.tables()["history_table"] if x[:2] == [row["item"], row["location"]]
    ]
    sold = [x for x in sold if isinstance(x, int | float)]
    (months, sales), (ahead, _) = book.series("Sales and forecast")
    assert sales[: len(sold)] == pytest.approx(sold)
    assert (months[len(sold) - 1], ahead[0], ahead[-1]) == (0, 1, 12)
    _, (days, level) = book.series("Projected stock")
    assert (days[0], days[-1], level[0]) == (0, 180, pytest.approx(r))

    book.show = lambda name: None
    assert actions.run("send_item", book) == (True, "")
    shown = [book[f"out_{name}"] for name in ("order_quantity", "reorder_point", "annual_cost")]
    assert shown == pytest.approx(policy)


def test_an_unknown_item_shows_nothing_and_is_not_sent(book):
    book["view_item"] = "EX-1*"
    assert set(book.read("view_figures").rows[0]) == {""}
    assert "Pick an item" in actions.run("send_item", book).message


@pytest.mark.parametrize("seed", range(5))
def test_packed_points_keep_four_digits(seed):
    random = np.random.default_rng(seed)
    values = random.normal(size=(40, 9)) * 10.0 ** random.integers(-3, 9, (40, 1))
    values[0] = -99999.7
    for row, text, scale in zip(values, *packed(values), strict=True):
        read = [int(text[at : at + DIGITS]) * scale for at in range(0, len(text), DIGITS)]
        assert read == pytest.approx(row, abs=1e-4 * abs(row).max())


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("Items", 4, 6), 6000),
        (("Stock", 9, 2), 123456),
        (("Plan", 9, 6), 7),
        (("Orders", 4, 5), 1),
        (("Overrides", 4, 5), 9),
        (("Settings", 5, 2), 0.97),
        (("Settings", 3, 6), "no"),
    ],
)
def test_the_warning_says_when_the_plan_is_out_of_date(book, place, value):
    assert book["plan_flag"].startswith("EXAMPLE DATA")
    book.engine.set(*place, value)
    assert book["plan_flag"].startswith("Out of date")


def test_without_macros_the_warning_says_why_the_buttons_do_nothing(book):
    blocked = {BUTTONS_WORK: lambda tick: [[CellError.NAME]]}
    flag = book.read("plan_flag")
    said = Engine(template_bytes(False), blocked).value(flag.sheet, flag.top, flag.left)
    assert said.startswith("Macros are off")


def test_the_tables_have_filters_under_frozen_headers():
    book = loaded(template_bytes(False))
    assert book.sheetnames[:3] == ["Parameters", "Sensitivity", "Week"]
    for name in ("Plan", "Orders", "Changes"):
        assert (book[name].freeze_panes, book[name].auto_filter.ref[:3]) == ("B5", "A4:")
