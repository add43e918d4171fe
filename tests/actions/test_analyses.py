"""The Sensitivity sheet's two buttons, on the template's own cells."""

import pytest

from qrla.fields.model import INPUTS
from tests.reference import PLAIN_ITEM, PUBLISHED, as_printed
from tests.workbooks import Live, cell, loaded
from xl import actions
from xl.cells import CellError

EOQ_ITEM = PLAIN_ITEM | {"sigma": 0}


@pytest.fixture
def book():
    return Live()


def run_sensitivity(book, *settings):
    for name, value in zip(("field", "from", "to", "steps"), settings, strict=True):
        book[f"sensitivity_{name}"] = value
    return actions.run("run_sensitivity", book)


def displayed(book, flag, skip, height):
    """The table that the planner sees under a run's flag."""
    top = cell(loaded(book.file), flag).row + skip
    return book.shown("Sensitivity", f"B{top}:N{top + height - 1}")


@pytest.mark.parametrize("ends", [(0.96, 0.99), (96, 99), ("96%", 0.99)])
def test_the_fill_rate_gives_table_1_and_a_longer_run_leaves_nothing_behind(book, ends):
    assert "" not in displayed(book, "sensitivity_flag", 1, 9)[8][:12]
    assert run_sensitivity(book, "Fill rate (share of demand)", *ends, 4) == (True, "")
    header, *rows = displayed(book, "sensitivity_flag", 1, 9)
    assert header[1:] == [0.96, 0.97, 0.98, 0.99] + [""] * 8
    for row, printed in zip(rows, PUBLISHED.values(), strict=True):
        expected = printed[:2] + printed[3:]
        assert (tuple(map(as_printed, row[1:5], expected)), set(row[5:])) == (expected, {""})
    assert book.writes.count("sensitivity_results") == 1


def test_the_charts_follow_the_run(book):
    book.type_in(EOQ_ITEM)
    assert run_sensitivity(book, "Demand (units a year)", 1000, 4000, 2).ok
    [(demand, cost)], [(_, quantity), _] = (
        book.series("Annual cost of the run"),
        book.series("Policy of the run"),
    )
    assert demand == [1000] + [4000] * 11
    assert (cost, quantity) == (
        pytest.approx([400] + [800] * 11),
        pytest.approx([200] + [400] * 11),
    )


def test_every_choice_of_the_drop_down_runs(book):
    book["in_lead_time"] = 60
    choices = [label for [label] in book.read("sensitivity_choices").rows]
    assert len(choices) == len(INPUTS.keys() - {"whole_units", "order_up_to"})
    for index, label in enumerate(choices):
        assert run_sensitivity(book, label, 0.8, end := 0.9 + index / 1000, 2).ok
        assert book.read("sensitivity_results").rows[0][:3] == [label, 0.8, end]


def test_a_range_does_not_outlive_its_input(book):
    assert run_sensitivity(book, "Holding cost", 10, 65, 3).ok
    book["sensitivity_field"] = "Demand"
    assert actions.run("run_sensitivity", book).ok
    assert book.read("sensitivity_results").rows[0][1:4] == [350, 700, 1050]
    assert (book["sensitivity_from"], book["sensitivity_flag"]) == (None, "Up to date.")


@pytest.mark.parametrize("action", ["sensitivity", "tornado"])
def test_the_flag_shows_any_change_since_the_run(book, action):
    flag = f"{action}_flag"
    assert book[flag] == "Up to date."
    setting = "tornado_change" if action == "tornado" else "sensitivity_from"
    for name in [*(f"in_{name}" for name in INPUTS), setting]:
        before, book[name] = book[name], 0  # even from blank to 0
        assert book[flag].startswith("Out of date"), name
        book[name] = before
    book["in_demand"] = 800
    assert actions.run(f"run_{action}", book).ok
    assert book[flag] == "Up to date."


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"in_holding_cost": 0}, "Parameters!D9 (Holding cost): "),
        ({"in_sigma": 0}, "(Standard deviation of demand): sigma is 0"),
        ({"in_demand": "lots"}, "Parameters!D7 (Demand): "),
        ({"in_moq": CellError.NA}, "(Minimum order quantity) shows #N/A"),
        ({"sensitivity_to": 1}, "no finite stock"),
        ({"sensitivity_to": 0.9}, "two different values"),
        ({"sensitivity_field": "Pack size", "sensitivity_from": None}, "type From and To"),
        ({"sensitivity_steps": 13}, "from 2 to 12"),
        ({"sensitivity_steps": 2.5}, "whole number"),
        ({"sensitivity_field": None}, "pick the input"),
        ({"sensitivity_field": "Colour"}, "Sensitivity!B"),
        ({"sensitivity_field": "Whole units"}, "yes or no"),
        ({"sensitivity_field": "Lead time (weeks)"}, 'choose "Lead time (days)"'),
        ({"qrla_format": 3}, "upgrade qrla"),
    ],
    ids=str,
)
def test_bad_input_gives_a_message_and_writes_nothing(book, cells, words):
    settings = {"sensitivity_field": "Fill rate", "sensitivity_from": 0.9, "sensitivity_to": 0.99}
    for name, value in (settings | cells).items():
        book[name] = value
    book.writes.clear()
    outcome = actions.run("run_sensitivity", book)
    assert (outcome.ok, book.writes) == (False, [])
    assert words in outcome.message


def test_a_deleted_cell_or_another_workbook_is_explained(book):
    del book.names["in_pack"]
    assert "no cell named in_pack" in actions.run("run_tornado", book).message
    book.names.clear()
    assert "needs the qrla planner workbook" in actions.run("run_tornado", book).message
    assert "upgrade" in actions.run("fly", book).message


def test_the_shipped_tornado_moves_the_fill_rate_by_its_shortfall(book):
    rows = {label: rest[:4] for label, *rest in displayed(book, "tornado_flag", 2, 17) if label}
    assert len(rows) == 9
    assert rows["Fill rate"] == pytest.approx(
        [0.97, 0.98, 3280.0 - 3342.4, 3423.9 - 3342.4], abs=0.1
    )
    swings = [abs(up - down) for _, _, down, up in rows.values()]
    assert swings == sorted(swings, reverse=True)


def test_the_tornado_of_a_plain_eoq(book):
    book.type_in(
        EOQ_ITEM | {"moq": 100, "max_quantity": 1000, "fill_rate": 55, "whole_units": "yes"}
    )
    book["tornado_change"] = 0.44
    assert actions.run("run_tornado", book) == (True, "")
    (labels, down), (_, up) = book.series("The inputs that move")
    assert labels[:3] == ["Demand", "Holding cost", "Setup cost"]
    assert down == pytest.approx([400 * 0.56**0.5 - 400] * 3 + [0] * 7)
    assert up == pytest.approx([80] * 3 + [0] * 7)
    rows = {label: rest for label, *rest in book.read("tornado_results").rows}
    assert rows["Fill rate"] == [0.352, 0.748, "n/a", 0]
    assert "Cost of capital" not in rows


@pytest.mark.parametrize("change", [None, 0, 1.5, "some"])
def test_the_tornado_refuses_a_bad_change(book, change):
    book["tornado_change"] = change
    book.writes.clear()
    outcome = actions.run("run_tornado", book)
    assert (outcome.ok, book.writes) == (False, [])
    assert "Move each input by" in outcome.message
