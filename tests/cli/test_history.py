"""Plan and backtest with a history, by command and by button."""

import csv
import io
import math
import statistics
import tempfile
import zipfile

import openpyxl
import pytest

import qrla
from tests.reference import ROOT, real_data
from xl import actions
from xl.cli import main
from xl.template.saved import SavedWorkbook

EXAMPLE = (ROOT / "templates/items.csv", "--history", ROOT / "templates/history.csv")
COSTS = {"holding_cost": 2, "setup_cost": 20, "fill_rate": 0.95, "lead_time": 14}
SET = [f"--set={name}={value}" for name, value in COSTS.items()]
GROWING = [100 + 6 * week + 30 * (week % 3) for week in range(30)]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """The exit status, the rows of the CSV, and the notes."""
    monkeypatch.chdir(tmp_path)

    def run(command, *words, output="-"):
        status = main([command, *map(str, words), "-o", output])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run


@pytest.fixture
def files(tmp_path):
    def files(items, sales):
        (tmp_path / "items.csv").write_text(items)
        weeks = max(map(len, sales.values()))
        rows = [["Item", *(f"week {week + 1}" for week in range(weeks))]]
        rows += [[code, *units] for code, units in sales.items()]
        (tmp_path / "sales.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
        return "items.csv", "--history", "sales.csv", *SET

    return files


def test_without_calibration_the_plan_has_the_plain_estimates(run, files):
    status, (row,), notes = run("plan", *files("item\nA1", {"A1": GROWING}), "--no-calibrate")
    assert status == 0
    assert float(row["demand"]) == pytest.approx(statistics.mean(GROWING) * 365 / 7)
    assert float(row["sigma"]) == float(row["plain_sigma"])
    assert float(row["sigma"]) == pytest.approx(statistics.stdev(GROWING))
    assert "once a week" in notes


@pytest.mark.parametrize("review", [None, 0, 28])
def test_calibration_only_chooses_the_solvers_sigma(run, files, review):
    flags = [] if review is None else [f"--set=review_period={review}"]
    _, (row,), notes = run("plan", *files("item\nA1", {"A1": GROWING}), *flags)
    used = {name: float(row[name]) for name in ("demand", "sigma")}
    policy = qrla.solve(**COSTS, **used, review_period=7 if review is None else review)
    assert float(row["reorder_point"]) == pytest.approx(policy.reorder_point)
    assert used["sigma"] > float(row["plain_sigma"])
    assert "from replaying the past" in row["sigma_reason"]
    assert ("once a week" in notes) == (review is None)


def test_items_missing_from_either_file_and_doubtful_ones_are_flagged(run, files):
    items = (
        "item,demand,sigma\n007,1,1\nown,520,3\nlost,,\nbad,520,3\nnew,,\nlumpy,,\nidle,,\nold,,"
    )
    sales = {
        "7": GROWING,
        "bad": ["x", *GROWING[1:]],
        "new": [""] * 26 + [5, 6, 7, 8],
        "lumpy": [0] * 29 + [80],
        "idle": [0] * 30,
        "old": [4, 5] * 10,
        "unlisted": [3] * 30,
    }
    status, rows, notes = run("plan", *files(items, sales))
    rows = {row["item"]: row for row in rows}
    assert status == 1
    assert float(rows["007"]["demand"]) == pytest.approx(statistics.mean(GROWING) * 365 / 7)
    assert (rows["own"]["demand"], rows["own"]["sigma"]) == ("520.0", "3.0")
    assert "not in the history" in rows["lost"]["status"]
    assert 'row 3, column B: the quantity is "x"' in rows["bad"]["status"]
    assert rows["idle"]["status"] == "no demand"
    warned = {
        "own": "not in the history",
        "new": "only 4 weeks",
        "lumpy": "lumpy",
        "old": "week 20",
    }
    for code, words in warned.items():
        assert words in rows[code]["history_warning"]
    assert "not in the list (1): unlisted" in notes
    assert "007 = 7" in notes


def test_a_second_spelling_of_a_code_is_pointed_out(run, files):
    assert "sales of a1 were not" in run("plan", *files("item\nA1", {"A1": GROWING, "a1": [1]}))[2]


def test_a_history_of_other_items_is_refused(run, files):
    for command in ("plan", "backtest"):
        status, rows, notes = run(command, *files("item\nA1", {"B1": GROWING}))
        assert (status, rows) == (2, [])
        assert "same codes" in notes


def test_the_backtest_of_todays_policy_worked_out(run, files):
    # 70 a week, q = 70 and no lead time: the week starts with 35 to 105, evenly spread, so half of
    # the weeks are short by 17.5 on average. That is 8.75 in 70.
    items = "item,current_order_quantity,current_reorder_point,lead_time\nA1,70,35,0\nB1,,,7"
    status, rows, _ = run("backtest", *files(items, {"A1": [70] * 12, "B1": [5, 9] * 6}))
    (total,) = (row for row in rows if (row["item"], row["policy"]) == ("", "current"))
    assert status == 0
    assert float(total["delivered_fill_rate"]) == pytest.approx(1 - 8.75 / 70)
    assert float(total["on_target"]) == 0
    assert float(total["orders"]) == pytest.approx(365 / 7)
    cost = 2 * float(total["mean_stock"]) + 20 * 365 / 7
    assert float(total["annual_cost"]) == pytest.approx(cost)


def test_the_backtest_accounts_for_every_item_and_plans_as_plan_does(run, files):
    sales = {"A1": GROWING, "late": [0] * 25 + [9] * 5}
    status, rows, notes = run("backtest", *files("item\nA1\nlate\nlost1", sales))
    assert status == 1
    assert [row["status"].split(":")[0] for row in rows[-2:]] == ["left out", "error"]
    assert "Left out: 1 item" in notes
    (ours,) = (row for row in rows if (row["item"], row["policy"]) == ("A1", "qrla"))
    _, (planned,), _ = run("plan", *files("item\nA1", {"A1": GROWING[:20]}))
    assert ours["reorder_point"] == planned["reorder_point"]


@pytest.mark.parametrize(
    ("units", "words"), [([1, 2, 3, 4], "needs at least 5"), ([1] * 6 + [0] * 3, "none sold both")]
)
def test_a_history_that_cannot_be_replayed_is_refused(run, files, units, words):
    status, _, notes = run("backtest", *files("item\nA1", {"A1": units}))
    assert status == 2
    assert words in notes


@pytest.mark.parametrize("flags", [[], ["--no-calibrate"], ["--set=setup_cost=0"]])
def test_the_report_has_the_csvs_figures_and_two_charts(run, flags):
    _, rows, _ = run("backtest", *EXAMPLE, *flags)
    totals = [float(row["delivered_fill_rate"]) for row in rows if not row["item"]]
    assert run("backtest", *EXAMPLE, *flags, output="b.xlsx")[0] == 0
    book = openpyxl.load_workbook("b.xlsx")
    assert [book["Backtest"][f"B{7 + i}"].value for i in range(len(totals))] == pytest.approx(
        totals
    )
    assert "004711" in [cell.value for cell in book["Items"]["A"]]
    with zipfile.ZipFile("b.xlsx") as archive:
        assert sum(name.startswith("xl/charts/chart") for name in archive.namelist()) == 2
    assert "--force" in run("backtest", *EXAMPLE, output="b.xlsx")[2]


def workbook(path, top, settings=()):
    """The template, with the example history pasted from a row on."""
    book = openpyxl.load_workbook(io.BytesIO((ROOT / "tests/data/format-1.xlsm").read_bytes()))
    for cell, value in settings:
        book["History"][cell] = value
    with EXAMPLE[2].open(newline="") as file:
        for row, (code, *cells) in enumerate(csv.reader(file), top):
            for column, text in enumerate([code, *cells], 1):
                book["History"].cell(row, column, int(text) if text.isdigit() else text)
    book.save(path)
    return SavedWorkbook(path)


def test_the_button_says_what_to_paste_on_an_empty_sheet():
    outcome = actions.run(
        "backtest", SavedWorkbook((ROOT / "tests/data/format-1.xlsm").read_bytes())
    )
    assert not outcome.ok
    assert "Paste them on the History sheet" in outcome.message


@pytest.mark.parametrize("top", [1, 10])
def test_the_buttons_use_a_filled_history_sheet(run, tmp_path, monkeypatch, top):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    host = workbook(tmp_path / "planner.xlsx", top)
    outcome = actions.run("backtest", host)
    assert outcome.ok, outcome.message
    expected = float(run("backtest", *EXAMPLE, "--whole-units")[1][0]["delivered_fill_rate"])
    report = openpyxl.load_workbook(host.opened[0])
    assert report["Backtest"]["B7"].value == pytest.approx(expected)
    assert "History sheet" in actions.run("plan_items", host).message


def test_the_history_sheets_settings_count(run, tmp_path):
    workbook(tmp_path / "planner.xlsx", 10, [("B7", "No")])
    assert {row["sigma_reason"] for row in run("plan", "planner.xlsx")[1]} == {"not calibrated"}
    workbook(tmp_path / "planner.xlsx", 10, [("B4", "fortnight")])
    assert 'History!B4: Period is "fortnight"' in run("plan", "planner.xlsx")[2]


def test_the_manufacturers_file_is_both_the_list_and_the_history(run):
    path = real_data("man_item_master_weekly.csv")
    status, rows, _ = run("plan", path, "--history", path, "--set=fill_rate=95%")
    assert (status, len(rows)) == (0, 3451)
    assert sum(row["status"] == "no demand" for row in rows) == 1510
    assert all(math.isfinite(float(row["reorder_point"])) for row in rows)


def test_the_backtest_of_a_forecast_re_plans_and_draws_its_report(run, files, tmp_path):
    words = (*files("item\nA1\nB1", {"A1": GROWING, "B1": [5, 9] * 15}), "--forecast")
    status, rows, said = run("backtest", *words, "--replan-every", 14)
    assert status == 0
    assert [row["policy"] for row in rows if not row["item"]] == [
        "qrla",
        "uncalibrated",
        "textbook",
    ]
    assert "2 items planned 8 times from week 16 on, and scored on the last 10 weeks." in said
    assert run("backtest", *words, output="report.xlsx")[0] == 0
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Backtest"]
    assert "planned 15 times" in sheet["A2"].value
    assert "the textbook rule tuned in hindsight" in sheet["A5"].value
