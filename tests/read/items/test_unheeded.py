"""Columns that change the answer, under titles that are less usual."""

from tests.read.lists import read_text


def test_the_end_of_life_and_the_best_before_days_are_read(tmp_path):
    items = read_text(tmp_path, "Item,Demand,EOL,Best before (days)\nA,5,Y,10\nB,5,N,20\n")
    assert items.discontinued.tolist() == [True, False]
    assert items.value("shelf_life").tolist() == [10, 20]


def test_returns_beside_the_demand_are_pointed_out(tmp_path):
    items = read_text(tmp_path, "Item,Units sold,Units returned\nA,50,5\n")
    assert items.value("demand").tolist() == [50]
    assert any("not taken off the demand" in note for note in items.notes)
