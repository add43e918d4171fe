"""The comparison of offers as formulas. It follows qrla/planning/offers, for one item."""

from collections.abc import Callable, Mapping

from qrla.fields.model import INPUTS
from qrla.fields.offers import BEST, COMPARED, OFFER_PARTS, OFFER_TERMS, TODAY
from xl import names
from xl.cells import column_letters
from xl.functions.offers import NOTHING
from xl.template.edition import OFFER_ROWS, PARAMETERS
from xl.template.portable.checks import first_of
from xl.template.portable.routine import Step, rename
from xl.template.sheets.working import Working, copy_of
from xl.write import style
from xl.write.sheet import Formula, quoted

Solve = Callable[[str, Mapping[str, str]], Mapping[str, str]]  # as Edition.results

_PRICE_STEPS = 3  # of Newton's method; each but the first solves the item again
_FAULTS = {
    "figures < cells": "its terms must be numbers, 0 or more",
    "figures = 0": "it has no terms",
    "OR(AND(ISNUMBER(its_unit_cost), N(its_unit_cost) = 0), N(its_discount) >= 1)": (
        "its price must be above 0"
    ),
    "AND(N(its_unit_cost) + N(its_discount) > 0, N(price_today) = 0)": "give the unit cost today",
    "AND(N(its_investment) > 0, NOT(ISNUMBER(gamma)))": "give the cost of capital on Parameters",
    "AND(N(its_lead_time_cost) > 0, NOT(ISNUMBER(new_lead_time)))": "give its lead time",
}


def _kept(name: str) -> str:
    return f'IF(ISBLANK({name}), "", {name})'


def _new(name: str, formula: str) -> Step:
    return Step(f"new_{name}", f"{INPUTS[name].label} with it", formula)


def _replaced(name: str, more: str = "") -> Step:
    return _new(name, f"IF(ISNUMBER(its_{name}), its_{name}, {_kept(name)}){more}")


def _point(name: str, value: str) -> Step:
    """A lead-time cost is a curve of one point."""
    return _new(name, f'IF(paid > 0, {value}, IF(quoted_days = 1, "", {_kept(name)}))')


# fmt: off
_TERMS = (
    Step("cells", "Terms filled in",
         " + ".join(f'IF(IFERROR(its_{name} = "", FALSE), 0, 1)' for name in OFFER_TERMS)),
    Step("figures", "Of those, numbers", " + ".join(
         f"IF(ISNUMBER(its_{name}), IF(its_{name} < 0, 0, 1), 0)" for name in OFFER_TERMS)),
    *map(_replaced, ("lead_time", "lead_time_sd", "moq", "pack")),
    Step("at_once", "Lead-time cost at a lead time of 0",
         "IF(N(new_lead_time) = 0, N(its_lead_time_cost), 0)"),
    Step("paid", "Lead-time cost otherwise", "N(its_lead_time_cost) - at_once"),
    Step("quoted_days", "Is the lead time quoted? (1: yes)",
         f"IF(OR(ISNUMBER(its_lead_time_cost), new_lead_time <> {_kept('lead_time')}), 1, 0)"),
    _replaced("setup_cost", " + at_once"),
    _point("expedite_cost", "paid * new_lead_time / 7"),
    _point("expedite_exponent", "1"),
    _point("min_lead_time", "new_lead_time"),
    _new("delta", f'IF(new_setup_cost <> setup_cost, "", {_kept("delta")})'),
    Step("price", "Unit cost with it",
         "IF(ISNUMBER(its_unit_cost), its_unit_cost, N(price_today)) * (1 - N(its_discount))"),
    Step("rate", "Holding rate (0: it does not follow)",
         'IF(AND(follows = "yes", N(price_today) > 0), N(holding_cost) / price_today, 0)'),
    _new("holding_cost", f"IF(rate > 0, rate * price, {_kept('holding_cost')})"),
)
# fmt: on

_PARTS = {
    "purchase_cost": "demand * {price}",
    "ordering": "annual_setup_cost",
    "expediting": "annual_expedite_cost",
    "holding": "annual_cycle_stock_cost + annual_safety_stock_cost",
    "capital": "annual_investment_cost + N(gamma) * N(its_investment)",
    "shortage": "annual_shortage_cost",
}
_TOTAL = " + ".join(_PARTS.values())


class _Lines:
    """A column for today's terms and for each offer, and a row for each step."""

    def __init__(self, working: Working) -> None:
        self._working = working
        shared = PARAMETERS | {"price_today": names.OFFERS_PRICE, "follows": names.OFFERS_FOLLOW}
        self.cells = [dict(shared) for _ in range(OFFER_ROWS + 1)]

    def add(self, name: str, label: str, formulas: list[str]) -> None:
        page, row = self._working.page, self._working.line()
        page.put(f"A{row}", label, style.LABEL)
        everyone = page.ref(f"B{row}:{column_letters(len(self.cells))}{row}")
        for line, (cells, formula) in enumerate(zip(self.cells, formulas, strict=True), 1):
            cells[name] = page.put(f"{column_letters(line)}{row}", Formula(formula), style.WORKING)
            cells[f"all_{name}"] = everyone

    def step(self, step: Step) -> None:
        """A step that cannot be worked out is blank; the check of the offer says why."""
        self.add(step.name, step.label, self.bound(f'IFERROR({step.formula}, "")'))

    def bound(self, formula: str) -> list[str]:
        """The formula for each column, in which ``line`` is its number."""
        return [
            rename(formula, (cells | {"line": str(line)}).__getitem__)
            for line, cells in enumerate(self.cells)
        ]

    def solve(self, solve: Solve, title: str, holding: str) -> None:
        for line, cells in enumerate(self.cells):
            inputs = {name: cells.get(f"new_{name}", own) for name, own in PARAMETERS.items()}
            whose = f"Offer {line}" if line else TODAY.capitalize()
            cells |= solve(whose + title, inputs | {"holding_cost": cells[holding]})


def compare(working: Working, solve: Solve) -> list[dict[str, str]]:
    """A formula for each of COMPARED: for today's terms, and then for each row of the table."""
    working.section("Offers: the working", 0)
    lines = _Lines(working)
    labels = {"offer": COMPARED["offer"]} | OFFER_TERMS
    for column, (name, field) in enumerate(labels.items(), 1):
        typed = (f"INDEX({names.OFFERS_TABLE},{row + 2},{column})" for row in range(OFFER_ROWS))
        own = quoted(TODAY if name == "offer" else "")
        lines.add(f"its_{name}", field.heading, [own, *map(copy_of, typed)])
    for step in _TERMS:
        lines.step(step)
    lines.solve(solve, "", "new_holding_cost")

    faults = [(when, quoted(f"error: {why}")) for when, why in _FAULTS.items()]
    unused = ('AND(cells = 0, its_offer = "")', '""')
    check = first_of([("line = 0", "status"), unused, *faults], "status")
    lines.step(Step("verdict", "Check of the offer", check))
    total = f'IF(verdict = "ok", {_TOTAL.format(price="price")}, "")'
    lines.step(Step("total", COMPARED["total_cost"].heading, total))
    key = "IF(ISNUMBER(total), total * (1 + line * 1E-12), 1E+99)"
    lines.step(Step("key", "The same; the earlier wins a tie", key))
    lines.step(Step("rank", "Rank", "1 + SUMPRODUCT(--(all_key < key))"))

    shown = {
        "total_cost": "total",
        "offer_saving": "INDEX(all_total, 1, 1) - total",
        "unit_cost": f'IF(price > 0, price, "{NOTHING}")',
        **{name: name for name in ("order_quantity", "reorder_point", "best_lead_time")},
        **{name: _PARTS[name].format(price="price") for name in OFFER_PARTS},
    }
    found = {n: lines.bound(f'IFERROR(IF(ISNUMBER(total), {f}, ""), "")') for n, f in shown.items()}
    found["offer"] = lines.bound(
        'IF(verdict = "", "", IF(its_offer = "", "Offer " & line, its_offer))'
    )
    found["outcome"] = lines.bound(
        f'IF(verdict = "ok", IF(rank = 1, "{BEST}", IF(rank = 2, "runner-up", "loses")), verdict)'
    )
    price = _price_to_win(lines, solve)
    found["price_to_win"] = lines.bound(
        f'IF(ISNUMBER({price}), {price}, IF(ISNUMBER(total), "{NOTHING}", ""))'
    )
    return [{name: found[name][line] for name in COMPARED} for line in range(OFFER_ROWS + 1)]


def _price_to_win(lines: _Lines, solve: Solve) -> str:
    """Add the steps, and give the name of the last."""
    price = "price"
    for number in range(1, _PRICE_STEPS + 1):
        if number > 1:
            holding = f'IF(rate > 0, rate * {price}, IF({price} = "", "", holding_cost))'
            lines.step(Step("trial_holding", "Holding cost at that price", holding))
            lines.solve(solve, f", price step {number}", "trial_holding")
        excess = f"({_TOTAL.format(price=price)} - MIN(all_total))"
        level = f"{price} - {excess} / (demand + rate * average_stock)"
        formula = f'IF(AND(ISNUMBER(total), rank > 1, price > 0, {level} > 0), {level}, "")'
        lines.step(Step(price := f"price_{number}", f"Price to win, step {number}", formula))
    return price
