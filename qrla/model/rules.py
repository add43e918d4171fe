"""The rules that inputs must keep, and the words for each broken one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, any_of, scalar
from qrla.errors import InputError
from qrla.fields.model import INPUTS
from qrla.model.equations import pack_counts
from qrla.model.item import Item


class Rule(NamedTuple):
    broken: Mask
    field: str
    message: str  # may name any input in braces; {field} and {value} are the field's own

    def error(self, row: Inputs) -> InputError:
        """The error for one item that breaks this rule."""
        value = float(row[self.field])
        shown = {name: f"{row[name]:.10g}" for name in row if f"{{{name}}}" in self.message}
        complement = (1 if value < 1 else 100) - value
        message = self.message.format(
            field=self.field, value=f"{value:.10g}", complement=f"{complement:.10g}", **shown
        )
        return InputError(message, self.field, out_of_range=value == value)


def field_rules(x: Inputs) -> Iterator[Rule]:
    """What each input must keep by itself."""
    for name, field in INPUTS.items():
        values = x[name]
        if field.required:
            missing = values != values
            if name == "fill_rate" and any_of(missing):
                missing = missing & ~(x["shortage_cost"] > 0)
            yield Rule(missing, name, "{field} is missing: it is required")
        elif not values.ndim and values != values:
            continue
        if field.positive:
            yield Rule(values <= 0, name, "{field} is {value}: it must be above 0")
        else:
            yield Rule(values < 0, name, "{field} is {value}: it cannot be negative")
        yield Rule(values == np.inf, name, "{field} is infinite: give a finite number")

    yield from share_rules("fill_rate", x["fill_rate"])
    for name in ("whole_units", "order_up_to"):
        if any_of(x[name] > 0):
            yield Rule((x[name] > 0) & (x[name] != 1), name, "{field} is {value}: give yes or no")


def share_rules(name: str, rate: Floats) -> Iterator[Rule]:
    """What any fill rate must keep."""
    yield Rule(
        (rate == 1) | (rate == 100),
        name,
        "{field} is {value}: no finite stock guarantees 100%, so give less, such as 0.99",
    )
    yield Rule(
        (rate > 1) & (rate < 4),
        name,
        "{field} is {value}: give the share of demand served, such as 0.95, and not a z-score",
    )
    yield Rule(
        ((rate > 0) & (rate < 0.5)) | ((rate > 1) & (rate < 50)),
        name,
        "{field} is {value}: it is the share of demand served, above 0.5 (50%) and below 1 "
        "(100%). Did you mean {complement}?",
    )
    yield Rule(
        (rate == 0) | (rate == 0.5) | (rate == 50) | (rate > 100),
        name,
        "{field} is {value}: it must be above 0.5 (50%) and below 1 (100%), such as 0.95",
    )


def check_share(name: str, rate: float) -> None:
    """Refuse one fill rate that breaks those rules. NaN is "not given"."""
    if rate < 0:
        raise InputError(f"{name} is {rate:.10g}: it cannot be negative", name)
    for rule in share_rules(name, scalar(rate)):
        if rule.broken:
            raise rule.error({name: scalar(rate)})


def _review_rules(m: Item) -> Iterator[Rule]:
    if any_of(m.up_to):
        yield Rule(
            m.up_to & (m.T == 0),
            "review_period",
            "review_period must be above 0 when order_up_to is yes: give the days between "
            "orders, or clear order_up_to",
        )


def _cost_rules(x: Inputs) -> Iterator[Rule]:
    expedites = x["expedite_cost"] > 0
    yield Rule(
        expedites & ~(x["expedite_exponent"] > 0),
        "expedite_exponent",
        "expedite_exponent must be above 0 when expedite_cost is {expedite_cost}: give it, or "
        "clear expedite_cost",
    )
    yield Rule(
        expedites & (x["lead_time"] == 0),
        "lead_time",
        "lead_time is 0, which no expediting can buy: give today's lead time, or clear "
        "expedite_cost",
    )


def solve_rules(x: Inputs, m: Item) -> Iterator[Rule]:
    """What the inputs of an item with demand must keep together, to have an optimum."""
    expedites, invests, no_lead_time = m.a > 0, x["delta"] > 0, m.L_max == np.inf
    yield Rule(
        no_lead_time & ~expedites,
        "lead_time",
        "lead_time is missing: give it in days (0 is valid), or give expedite_cost to have it "
        "chosen",
    )
    yield from _cost_rules(x)
    yield from _review_rules(m)
    yield Rule(
        invests & ~(x["gamma"] > 0),
        "gamma",
        "gamma must be above 0 when delta is {delta}: give the cost of capital, such as 0.1, or "
        "clear delta",
    )
    yield Rule(
        no_lead_time & (x["sigma"] == 0),
        "sigma",
        "sigma is 0, so a longer lead time is always cheaper and there is no finite optimum: "
        "give lead_time",
    )
    yield Rule(
        expedites & (x["min_lead_time"] > x["lead_time"]),
        "min_lead_time",
        "min_lead_time is {value}, above lead_time {lead_time}: lower it, or clear it",
    )
    yield Rule(
        m.A_min > m.A0,
        "min_setup_cost",
        "min_setup_cost is {value}, above setup_cost {setup_cost}: lower it, or clear it",
    )
    if any_of(m.q_max < np.inf):
        yield from _maximum_rules(x, m)


def _maximum_rules(x: Inputs, m: Item) -> Iterator[Rule]:
    yield Rule(
        m.q_min > m.q_max,
        "moq",
        "moq is {value}, above max_quantity {max_quantity}: change one of them",
    )
    fewest, most = pack_counts(m.q_min, m.q_max, m.pack)
    no_multiple = (m.pack > 0) & (fewest > most)
    for broken, unit in ((x["pack"] > 0, "multiple of pack {pack}"), (m.whole_units, "whole unit")):
        yield Rule(
            no_multiple & broken & (m.q_min > 0),
            "max_quantity",
            f"no {unit} lies between moq {{moq}} and max_quantity {{value}}: widen the limits",
        )
        yield Rule(
            no_multiple & broken,
            "max_quantity",
            f"max_quantity is {{value}}, less than any {unit}: raise it, or clear it",
        )


def evaluate_rules(x: Inputs, m: Item) -> Iterator[Rule]:
    """What an item with demand must keep, to have a given policy costed."""
    for name in ("order_quantity", "reorder_point", "lead_time"):
        yield Rule(x[name] != x[name], name, "{field} is missing: costing a policy needs it")
        yield Rule(abs(x[name]) == np.inf, name, "{field} is infinite: give a finite number")
    q = x["order_quantity"]
    yield Rule((q <= 0) & ~m.up_to, "order_quantity", "{field} is {value}: it must be above 0")
    yield Rule(q < 0, "order_quantity", "{field} is {value}: it cannot be negative")
    yield from _review_rules(m)
    yield from _cost_rules(x)


def result_rules(m: Item, results: Inputs) -> Iterator[Rule]:
    """The faults that only show in the answer."""
    none = results["order_quantity"] == 0
    yield Rule(
        none & ~m.up_to if any_of(none) else none,
        "setup_cost",
        "setup_cost is {value} and demand is certain, so nothing keeps the order quantity above "
        "0: give a setup_cost, sigma, moq or pack",
    )
    total = results["annual_cost"] + results["reorder_point"] + results["investment"]
    yield Rule(
        ~np.isfinite(total + results["safety_factor"] + results["best_lead_time"]),
        "demand",
        "the inputs are too far apart in size to compute with (demand is {value}): check their "
        "units",
    )
