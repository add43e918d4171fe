import csv
import errno
import io
import sys
from pathlib import Path

import pytest

from tests.reference import EXAMPLE, PUBLISHED, ROOT, as_printed, cases, real_data
from xl import progress
from xl.cli import main
from xl.template import example

ITEMS = ROOT / "templates/items.csv"
SET = ["--set=holding_cost=2", "--set=setup_cost=50", "--set=fill_rate=95%", "--set=lead_time=7"]


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plan(capsys):
    """Runs the command on a file or a table. Gives the exit status, the rows and the notes."""

    def run(source, *flags):
        if isinstance(source, str):
            Path("list.csv").write_text(source, encoding="utf-8")
            source = "list.csv"
        status = main(["plan", str(source), "-o", "-", *flags])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run


def table(*items):
    names = list({name: None for item in items for name in item})
    lines = [names, *([item.get(name, "") for name in names] for item in items)]
    return "".join(",".join(map(str, line)) + "\n" for line in lines)


def figures(row, *names):
    return [float(row[name]) for name in names]


def test_the_example_file_is_current():
    with ITEMS.open(newline="") as file:
        rows = [["" if cell is None else str(cell) for cell in row] for row in example.standalone()]
        assert list(csv.reader(file)) == rows


def test_the_reference_cases_in_order_and_at_full_precision(plan, monkeypatch):
    monkeypatch.setattr(progress, "_SLICE", 128)
    status, rows, _ = plan(table(*({"item": i} | inputs for i, (inputs, _) in enumerate(cases()))))
    assert (status, [row["item"] for row in rows]) == (0, [str(i) for i in range(600)])
    for row, (_, expected) in zip(rows, cases(), strict=True):
        assert figures(row, *expected) == pytest.approx(list(expected.values()), 1e-8, 1e-8)


def test_the_paper_example_in_an_erps_words_and_units(plan):
    _, (row,), _ = plan(
        "Artikel;Usage (per month);Std dev (daily);Unit cost;Order cost;Service level;a;b;Delta\n"
        "P-1;58,333333333;2,142857143;100,00 €;300;97,5 %;1.000;3;0,0001\n",
        "--set=holding_rate=25%",
        "--set=Cost of capital=10%",
    )
    for name, printed in PUBLISHED.items():
        assert as_printed(float(row[name]), printed[2]) == printed[2]


def test_a_bad_row_names_its_place_and_the_others_are_planned(plan):
    status, rows, notes = plan("item,demand,sigma\nA,lots,1\n\nB,730,10\nC,5,-1\nD,0,0\n", *SET)
    assert status == 1
    assert [row["status"] for row in rows] == [
        'error: row 2, column B: demand is "lots": it must be a number',
        "ok",
        "error: row 5, column C: sigma is -1: it cannot be negative",
        "no demand",
    ]
    assert [bool(row["annual_cost"]) for row in rows] == [False, True, False, True]
    assert "Not planned: row 5, column C (C)" in notes


def test_a_bad_optional_cell_leaves_its_row_without_figures(plan):
    _, rows, _ = plan("item,demand,sigma,moq\nA,730,10,#REF!\nB,0,0,x\nC,730,10,\n", *SET)
    assert [bool(row["order_quantity"]) for row in rows] == [False, False, True]


def test_nothing_is_written_where_nothing_can_be_planned(capsys):
    assert main(["plan", str(ITEMS), "--column=Fill rate=ignore", "--set=fill_rate=0.05"]) == 2
    assert "Did you mean 0.95" in capsys.readouterr().err
    assert not list(Path().iterdir())


def test_today_is_costed_and_ranked(plan):
    """With 2 a day and a week's lead time, r = 14 holds no safety stock: σ/2 is short a cycle."""
    _, rows, _ = plan(
        "item,demand,sigma,unit cost,order qty,reorder point\n"
        "even,730,10,1,100,14\nrisky,730,10,1,25,14\ndear,730,10,9,50,14\n"
        "unset,730,10,1,0,0\nhalf,730,10,1,,14\n",
        *SET,
    )
    names = ("current_annual_cost", "current_fill_rate", "shortfall")
    assert figures(rows[0], *names) == pytest.approx([365 + 100, 0.95, 0])
    assert figures(rows[1], *names) == pytest.approx([1460 + 25, 0.8, 730 * 0.15])
    eoq_cost = (2 * 730 * 50 * 2) ** 0.5
    assert float(rows[1]["saving"]) == pytest.approx(1485 - eoq_cost)
    assert [row["saving_rank"] for row in rows] == ["3.0", "1.0", "2.0", "", ""]
    assert [row["risk_rank"] for row in rows] == ["", "2.0", "1.0", "", ""]
    assert [row["status"] for row in rows] == ["ok"] * 5
    assert [bool(row["warning"]) for row in rows] == [False] * 4 + [True]


def test_each_lever_is_measured_against_leaving_it_alone(plan):
    both = EXAMPLE | {"lead_time": 56}
    # Eight weeks cost 1000/8³ an order. The other lever is off, so that adds to the setup cost.
    expedites = both | {"delta": ""}
    neither = expedites | {"expedite_cost": "", "setup_cost": 300 + 1000 / 8**3}
    _, rows, _ = plan(table(both, expedites, neither))
    costs = [float(row["annual_cost"]) for row in rows]
    assert round(costs[0], 1) == 3342.4
    assert float(rows[0]["setup_cost_saving"]) == pytest.approx(costs[1] - costs[0])
    assert float(rows[1]["lead_time_saving"]) == pytest.approx(costs[2] - costs[1])
    assert rows[2]["lead_time_saving"] == rows[1]["setup_cost_saving"] == ""


def test_whole_units(plan):
    for flags, whole in (([], False), (["--whole-units"], True)):
        _, rows, _ = plan(ITEMS, *flags)
        numbers = [x for row in rows for x in figures(row, "order_quantity", "reorder_point")]
        assert all(x.is_integer() for x in numbers) is whole


def test_codes_stay_text_in_a_csv(plan):
    codes = ["00123", "1E5", "MAR-1", "-5", "=A1", "@x", "+1", '"a,""b"', "x;=A1", "Ö"]
    _, rows, notes = plan("item,demand,sigma\n" + "".join(f"{code},9,1\n" for code in codes), *SET)
    written = ["00123", "1E5", "MAR-1", "-5", "'=A1", "'@x", "'+1", 'a,"b', "x;=A1", "Ö"]
    assert [row["item"] for row in rows] == written
    assert "to stay text" in notes
    assert main(["plan", "list.csv", *SET, "-o", "plan.csv"]) == 0
    assert Path("plan.csv").read_bytes().startswith(b"\xef\xbb\xbfitem,")


def test_a_history_supplies_demand_and_sigma(plan):
    weeks = ",".join(f"2024-W{week:02}" for week in range(1, 21))
    Path("sales.csv").write_text(f"item,{weeks}\nA,{','.join(['4', '10'] * 10)}\n")
    status, rows, _ = plan("item,moq\nA,1\nB,1\n", *SET, "--history=sales.csv", "--no-calibrate")
    assert status == 1
    assert figures(rows[0], "demand", "sigma") == pytest.approx([365, 3 * (20 / 19) ** 0.5])
    assert "not in the history" in rows[1]["status"]
    assert plan(ITEMS, "--no-calibrate")[0] == 2


def test_no_file_is_replaced_unasked_and_the_list_never(capsys):
    Path("items.csv").write_bytes(ITEMS.read_bytes())
    Path("items-plan.xlsx").write_text("mine")
    assert main(["plan", "items.csv", "-o", "items-plan.xlsx"]) == 2
    assert main(["plan", "items.csv"]) == 0
    assert Path("items-plan 2.xlsx").read_bytes().startswith(b"PK")
    assert main(["plan", "items.csv", "-o", "items.csv", "--force"]) == 2
    assert main(["plan", "items.csv", "-o", "plan.pdf"]) == 2
    assert Path("items-plan.xlsx").read_text() == "mine"
    assert Path("items.csv").read_bytes() == ITEMS.read_bytes()
    assert main(["plan", "items.csv", "--force"]) == 0
    assert Path("items-plan.xlsx").read_bytes().startswith(b"PK")


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize(
    ("mishap", "status"),
    [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space"), 2), (PermissionError(), 2)],
)
def test_a_mishap_halfway_leaves_the_old_plan(monkeypatch, name, mishap, status):
    def fail(stage, done):
        if stage.startswith("writing") and done:
            raise mishap

    monkeypatch.setattr(progress, "_SLICE", 5)
    monkeypatch.setattr(progress, "quiet", fail)
    Path(name).write_text("old")
    assert main(["plan", str(ITEMS), "-o", name, "--force"]) == status
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [(name, "old")]


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_gets_a_progress_bar(monkeypatch, capsys, terminal):
    monkeypatch.setattr(progress, "_SLICE", 5)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    main(["plan", str(ITEMS), "-o", "plan.csv"])
    assert ("] writing row 5 of 12" in capsys.readouterr().err) is terminal


def test_the_manufacturers_list(plan):
    status, rows, _ = plan(real_data("items_manufacturer.csv"))
    statuses = [row["status"] for row in rows]
    assert (status, statuses.count("ok"), statuses.count("no demand")) == (0, 1941, 1510)
    assert round(sum(float(row["annual_cost"]) for row in rows), 2) == 318_579.98


def test_the_manufacturers_export_as_it_stands_matches_the_clean_list(plan):
    flags = ["--set=fill_rate=95%", "--set=demand=500", "--set=sigma=20"]
    _, export, _ = plan(real_data("man_item_master_weekly.csv"), *flags)
    ignored = ["--column=demand=ignore", "--column=sigma=ignore"]
    _, clean, _ = plan(real_data("items_manufacturer.csv"), *flags, *ignored)
    for ours, theirs in zip(export, clean, strict=True):
        names = ("item", "order_quantity", "reorder_point", "annual_cost")
        assert figures(ours, *names) == pytest.approx(figures(theirs, *names), rel=1e-5)


def test_a_published_workbook_with_items_as_columns_gives_its_own_eoqs(plan):
    path = real_data("planner_eoq_safety_stock_model.xlsx")
    flags = ["--set=sigma=0", "--set=fill_rate=95%", "--set=lead_time=7"]
    _, rows, _ = plan(path, *flags)
    assert [round(float(row["order_quantity"])) for row in rows[:5]] == [1000, 400, 100, 2000, 1600]


def test_a_max_below_its_min_is_explained_in_the_planners_words(plan):
    _, rows, _ = plan("Item,demand,sigma,Min,Max\nA,100,2,10,8", *SET)
    assert rows[0]["warning"] == "today's policy was not compared: its max is below its min"
