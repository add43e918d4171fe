"""Compare one item's offers."""

from collections.abc import Mapping

import numpy as np

from qrla.arrays import Column
from qrla.model.solver import solve
from qrla.planning.basis import Approach, make_basis
from qrla.planning.items import Items, Key
from qrla.planning.offers import choose
from qrla.words import some
from xl.cells import Block
from xl.errors import UserError
from xl.read.offers.reader import read_offers
from xl.read.sheet import Sheet


def compare_for_one(
    table: Block, settings: Mapping[str, float]
) -> tuple[dict[str, Column], list[str]]:
    """Today's terms and then each offer, as in COMPARED, and how the table was read."""
    offers = read_offers([Sheet.from_block(table)])
    for name in ("item", "location"):
        if len(named := sorted(set(offers.texts.pop(name, ())) - {""})) > 1:
            raise UserError(f"the offers are for {some(named)}: give those of one {name} alone")
    item = Items([Key("the item")], {})
    item.fill(settings)
    for fault in item.faults.values():
        raise fault
    inputs = make_basis(item, None, Approach()).inputs
    for fault in solve(on_error="status", **inputs).errors.values():
        raise fault
    choice = choose(item, inputs, offers)
    account = [*map(str, offers.readings), *offers.notes, *choice.notes]
    return choice.compared(np.arange(offers.count + 1)), account
