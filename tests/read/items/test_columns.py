import math

import numpy as np
import pytest

from tests.read.lists import REST, causes, read_text
from xl.errors import UserError
from xl.read.settings import read_settings


def first(items, *names):
    return [items.values[name][0] for name in names]


def without(*names):
    return {name: value for name, value in REST.items() if name not in names}


def test_units_come_from_the_header_or_the_cell(tmp_path):
    items = read_text(
        tmp_path,
        "SKU,Demand (per month),Std dev (daily),Lead time (weeks)\nA,100,2,3\nB,5/day,4,10 days",
    )
    assert items.values["demand"].tolist() == [1200, 1825]
    assert items.values["sigma"] == pytest.approx([2 * math.sqrt(7), 4 * math.sqrt(7)])
    assert items.values["lead_time"].tolist() == [21, 10]
    assert items.readings[1] == (
        "column B",
        "Demand (per month)",
        "demand",
        "per month, × 12 to a year",
    )


def test_a_merged_heading_stands_over_its_mean_and_deviation(tmp_path):
    items = read_text(
        tmp_path, ",Daily demand,,Lead time (weeks),\nItem,Mean,Std dev,Mean,Std dev\nA,2,3,4,1"
    )
    assert first(items, "demand", "sigma", "lead_time", "lead_time_sd") == pytest.approx(
        [730, 3 * math.sqrt(7), 28, 7]
    )


def test_remarks_under_the_header_and_a_history_beside_it_are_left_alone(tmp_path):
    items = read_text(
        tmp_path,
        "SKU nr,inventory cost,lead time,Demand,,2012\n"
        ",per unit,,week 1,week 2,week 3\n"
        ",(Euro per year),(weeks),,,\n"
        ",0.2,16w/asia,,,\n"
        "1,0.4,7,5,0,9\n",
    )
    assert list(items.origin.columns) == ["item", "holding_cost", "lead_time"]
    assert (items.codes, first(items, "holding_cost", "lead_time")) == (["1"], [0.4, 49])


@pytest.mark.parametrize(
    ("table", "question", "hint", "name", "value"),
    [
        (
            "Monthly demand,Std dev\n1,2",
            "names a period",
            "Std dev=sigma per day",
            "sigma",
            2 * 7**0.5,
        ),
        ("Annual demand,Std dev\n1,2", "names a period", "Std dev=sigma", "sigma", 2),
        ("Demand,Std dev\n1/month,2", "names a period", "B=sigma", "sigma", 2),
        ("Demand,Monthly std dev\n1,2", "names a period", "Demand=demand per month", "demand", 12),
        (
            "LT (weeks),LT std dev\n1,2",
            "names a period",
            "B=lead_time_sd weeks",
            "lead_time_sd",
            14,
        ),
        (
            "Usage,Monthly forecast\n1,2",
            "could each be demand",
            "Monthly forecast=demand",
            "demand",
            24,
        ),
        ("Demand,Demand,MOQ\n1,2,3", '--column "A=demand"', "B=demand", "demand", 2),
        ("Demand,Min qty\n1,2", '"Current min" or "Minimum order', "min  QTY=moq", "moq", 2),
        ("Demand,Lead time,UoM\n1,2,weeks", "holds periods", "UoM=ignore", "lead_time", 2),
    ],
)
def test_what_is_ambiguous_is_asked_and_a_hint_settles_it(
    tmp_path, table, question, hint, name, value
):
    with pytest.raises(UserError, match=question) as refusal:
        read_text(tmp_path, table)
    assert "--column" in str(refusal.value)
    assert first(read_text(tmp_path, table, hints=[hint.split("=")]), name) == pytest.approx(
        [value]
    )


def test_weekly_demand_and_a_bare_deviation_agree(tmp_path):
    assert first(read_text(tmp_path, "Weekly demand,Std dev\n7,2"), "demand", "sigma") == [365, 2]


def test_a_period_over_a_column_is_not_dropped(tmp_path):
    with pytest.raises(UserError, match='if "Monthly figures Demand" is that'):
        read_text(tmp_path, ",Monthly figures,\nItem,Demand,MOQ\nA,1,2", without("demand"))


@pytest.mark.parametrize("keys", [("Artikel", "Bedarf"), ("a", "B")])
def test_hints_read_a_header_in_another_language(tmp_path, keys):
    hints = zip(keys, ("item", "demand per month"), strict=True)
    items = read_text(tmp_path, "Lagerliste\nArtikel;Bedarf\nX;5", hints=hints)
    assert (items.codes, first(items, "demand")) == (["X"], [60])


@pytest.mark.parametrize(
    ("hint", "cause"),
    [(("Usag", "demand"), "did you mean Usage"), (("Usage", "demnd"), "did you mean demand")],
)
def test_a_misspelt_hint_gets_a_suggestion(tmp_path, hint, cause):
    with pytest.raises(UserError, match=cause):
        read_text(tmp_path, "Item,Usage\nA,1", hints=[hint])


def test_a_missing_input_is_named_with_the_column_that_may_be_meant(tmp_path):
    with pytest.raises(UserError) as refusal:
        read_text(tmp_path, "Item,Demnad,MOQ\nA,1,2", without("demand", "fill_rate"))
    assert '--column "Demnad=demand"' in str(refusal.value)
    assert "--set fill_rate=" in str(refusal.value)


def test_the_notes_account_for_all_that_was_not_read(tmp_path):
    table = "Item,Demand,Colour,Demand (000s),Service level,Min\nA,1,red,2,95%,4\nTotal,1,,,,"
    notes = " ".join(read_text(tmp_path, table).notes)
    for words in (
        'Ignored: "Colour", "Demand (000s)"',
        "Skipped (totals): row 3",
        "not the chance of no stock-out",
        "policy was not compared",
    ):
        assert words in notes


def test_doubtful_money_is_noted(tmp_path):
    notes = " ".join(read_text(tmp_path, "Item,Cost,Holding cost\nA,$4,0.2\nB,€9,0.2").notes)
    assert 'call it "Holding rate"' in notes
    assert "$, €" in notes


def test_a_row_comes_before_a_setting_and_a_holding_cost_before_a_rate(tmp_path):
    table = "Item,Holding cost,Unit cost,Holding rate\nA,1,10,30\nB,,10,30%\nC,,20,\nD,,,0.3"
    items = read_text(tmp_path, table, REST | {"holding_rate": 0.25})
    assert items.values["holding_cost"].tolist() == [1, 3, 5, 2]


def test_a_bad_unit_cost_is_blamed_rather_than_the_holding_cost(tmp_path):
    settings = without("holding_cost") | {"holding_rate": 0.25}
    items = read_text(tmp_path, "Item,Unit cost,MOQ\nA,0,1\nB,,1\nC,4,1", settings)
    assert {item: error.field for item, error in items.faults.items()} == dict.fromkeys(
        (0, 1), "unit_cost"
    )


def test_a_setting_never_fills_a_bad_cell(tmp_path):
    items = read_text(tmp_path, "Item,Lead time,MOQ\nA,tbc,\nB,n/a,\nC,3,#N/A\nD,3,n/a\nE,,-")
    assert list(causes(items)) == ["A", "B", "C"]
    assert items.place(2, "moq") == "row 4, column C"
    assert np.isnan(items.values["moq"][3:]).all()


def test_codes_stay_as_typed_and_duplicates_are_flagged(tmp_path):
    codes = ["00123", "1E5", "=A1", "MAR-1", "Total Care 50", "00123", "", "#N/A"]
    items = read_text(tmp_path, "Item,Demand\n" + "".join(f"{code},5\n" for code in codes))
    assert items.codes == codes
    assert items.warnings == {
        0: ["duplicate code, in the list 2 times"],
        5: ["duplicate code, first in row 2"],
    }
    assert list(items.faults) == [6, 7]


@pytest.mark.parametrize(
    ("table", "codes"),
    [
        ("Material,Part no,Demand\nsteel,A,1\nsteel,B,2", ["A", "B"]),
        ("Plant,Ref,Demand,MOQ\n1,A,1,1\n1,B,2,1\n1,C,2,1", ["A", "B", "C"]),
        ("Demand,MOQ\n1,1\n\n2,1", ["row 2", "row 4"]),
    ],
)
def test_items_are_named_by_the_column_that_tells_them_apart(tmp_path, table, codes):
    assert read_text(tmp_path, table).codes == codes


def test_min_and_max_are_a_policy(tmp_path):
    q, r = read_text(tmp_path, "Item,Min,Max\nA,20,100").current
    assert (q[0], r[0]) == (80, 20)


def test_settings_take_labels_with_units():
    pairs = [("Lead time (weeks)", "3"), ("holding-rate", "25%"), ("moq", None)]
    assert read_settings(pairs, "--set") == {"lead_time": 21, "holding_rate": 0.25}
    with pytest.raises(UserError, match="two values"):
        read_settings([*pairs, ("lead_time", 3)], "--set")


@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        ("A1,5\nlost,\nSpare parts,\nB2,6\nC3,7\nEnd of list,", ["A1", "lost", "B2", "C3"]),
        ("Red pen,5\nBlue pen,\nInk pot,6\nEnd of list,", ["Red pen", "Blue pen", "Ink pot"]),
    ],
)
def test_an_item_without_figures_is_told_from_a_note(tmp_path, rows, codes):
    assert read_text(tmp_path, f"Item,Demand\n{rows}").codes == codes


@pytest.mark.parametrize("title", ["Price unit", "per", "Preiseinheit"])
def test_a_price_for_many_units_is_divided(tmp_path, title):
    table = f"Material,Standard price,{title}\nA,12.5,1\nB,7.5,100\nC,2.5,EA"
    assert read_text(tmp_path, table).values["unit_cost"].tolist() == [12.5, 0.075, 2.5]


@pytest.mark.parametrize(("title", "cell"), [("Price quantity", "100"), ("per", "box of 10")])
def test_a_price_that_may_be_for_many_units_is_asked_about(tmp_path, title, cell):
    table = f"Material,Standard price,{title}\nA,12.5,1\nB,7.5,{cell}"
    with pytest.raises(UserError, match=f'in row 3.*--column "{title}=ignore"'):
        read_text(tmp_path, table)
    assert read_text(tmp_path, table, hints=[(title, "ignore")]).codes == ["A", "B"]


def test_the_bounds_of_a_lead_time_are_no_min_max_policy(tmp_path):
    items = read_text(tmp_path, "Item,Demand,Lead time,,\n,,Avg,Min,Max\nA,100,14,10,20")
    assert (first(items, "lead_time"), items.current) == ([14], None)
    assert "current_max" not in items.origin.columns


@pytest.mark.parametrize("title", ["Demand 2024", "Sum of Annual demand"])
def test_a_years_demand_needs_no_period(tmp_path, title):
    assert first(read_text(tmp_path, f"Item,{title},Std dev (monthly)\nA,120,5"), "demand") == [120]


def test_a_row_of_stars_is_a_total(tmp_path):
    assert read_text(tmp_path, "Material,Demand\nM8*20,5\n*,5\nB,6\n**,11").codes == ["M8*20", "B"]


@pytest.mark.parametrize(
    ("table", "doubt"),
    [
        ("Item,Unit cost,Currency\nA,5,USD\nB,700,JPY", "in JPY, USD"),
        ("Item,Unit cost,Annual holding cost\nA,5,350\nB,7,120", "above the unit cost"),
    ],
)
def test_doubtful_money_is_pointed_out(tmp_path, table, doubt):
    assert doubt in " ".join(read_text(tmp_path, table).notes)


@pytest.mark.parametrize(
    ("title", "name", "value"),
    [
        ("Lieferzeit (Wochen)", "lead_time", 21),
        ("WBZ in Arbeitstagen", "lead_time", 4.2),
        ("Délai (jours)", "lead_time", 3),
        ("Monatsbedarf", "demand", 36),
        ("Consommation / mois", "demand", 36),
        ("Demanda mensual", "demand", 36),
        ("Jahresbedarf", "demand", 3),
    ],
)
def test_a_foreign_header_keeps_its_period(tmp_path, title, name, value):
    other = "demand" if name == "lead_time" else "lead_time"
    items = read_text(tmp_path, f"item,{title},{other}\nA,3,1", hints=[(title, name)])
    assert first(items, name) == pytest.approx([value])


@pytest.mark.parametrize(
    ("line", "hint", "expected"),
    [
        ("All lead times are in weeks", ("Lead time", "lead_time in weeks"), [10, 21]),
        ("Monthly usage report", ("Usage", "demand per month"), [120, 3]),
    ],
)
def test_a_period_in_a_line_above_the_table_is_asked_about(tmp_path, line, hint, expected):
    table = "\n\nItem,Usage,Lead time\nA,10,3"
    with pytest.raises(UserError, match=f'row 1 says "{line}".*--column "{"=".join(hint)}"'):
        read_text(tmp_path, line + table)
    assert first(read_text(tmp_path, line + table, hints=[hint]), "demand", "lead_time") == expected
    assert first(read_text(tmp_path, "Weekly stock report" + table), "demand") == [10]


def test_a_number_beyond_all_size_is_refused_where_it_stands(tmp_path):
    items = read_text(tmp_path, "Item,Demand\nA,1e999\nB,2")
    assert [(row, "too large" in str(fault)) for row, fault in items.faults.items()] == [(0, True)]


def test_a_holding_rate_of_one_is_pointed_out(tmp_path):
    items = read_text(tmp_path, "Item,Unit cost,Holding rate\nA,5,1")
    assert first(items, "holding_cost") == [5]
    assert any("read as 100% a year" in note for note in items.notes)


@pytest.mark.parametrize("title", ["Lost sales", "Order up to"])
def test_a_column_of_quantities_is_no_yes_or_no(tmp_path, title):
    counted = read_text(tmp_path, f"Item,{title}\nA,12\nB,0")
    assert not counted.faults and len(counted.origin.columns) == 1
    assert len(read_text(tmp_path, f"Item,{title}\nA,yes\nB,no").origin.columns) == 2
