"""All that the released version gave on the examples is still given. More may stand beside it."""

import json

import pytest

from tests.released import record

RELEASED = json.loads((record.HERE / "answers.json").read_text())
# These sheets explain in prose, which a later release may word better.
PROSE = ("Settings", "Notes")


def same(old, new):
    return new == (pytest.approx(old, rel=1e-9, abs=1e-9) if isinstance(old, float) else old)


def holds(row, old):
    """Whether the old cells stand in the row, in their order."""
    cells = iter(row)
    return all(any(same(cell, new) for new in cells) for cell in old)


def lost(released, found):
    return [
        (part, old)
        for part, rows in released.items()
        for old in rows
        if part not in PROSE and not any(holds(row, old) for row in found[part])
    ]


def test_a_changed_figure_is_noticed():
    assert lost({"Plan": [["A", 1.5]]}, {"Plan": [["A", "new", 1.5]]}) == []
    assert lost({"Plan": [["A", 1.5]]}, {"Plan": [["A", 1.5001], ["B", 1.5]]}) != []


@pytest.mark.parametrize("line", RELEASED["commands"])
def test_commands(line):
    released, found = RELEASED["commands"][line], record.command(line)
    assert lost(released, found) == []
    for old, new in zip(released.get("csv", ()), found.get("csv", ()), strict=False):
        assert len(old) == len(new) and holds(new, old), "a column of the CSV has moved"


@pytest.mark.parametrize("name", RELEASED["flags"])
def test_flags(name):
    assert set(RELEASED["flags"][name]) <= set(record.flags(name))


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_functions_keep_each_cell_in_its_place(name):
    for call, rows in record.function(name).items():
        for old, new in zip(RELEASED["functions"][name][call], rows, strict=True):
            assert all(map(same, old, new)) and len(new) >= len(old), (old, new)


@pytest.mark.parametrize("case", RELEASED["buttons"])
def test_buttons(case):
    assert lost(RELEASED["buttons"][case], record.button(case)) == []
