"""A policy in plain words: what to do, and which limits hold it back."""

import math
from collections.abc import Iterator, Mapping

from qrla.fields.model import INPUTS
from qrla.words import amount, counted

Numbers = Mapping[str, float]

NO_DEMAND = "There is no demand, so order nothing and hold no stock."
UP_TO = "up to a stock position of"


def advice(inputs: Numbers, results: Numbers) -> str:
    """What to do about one solved item. Inputs that were not given are absent or NaN."""
    if inputs["demand"] == 0:
        return NO_DEMAND
    given = {name: value for name, value in inputs.items() if value > 0}
    shown = {name: amount(value) for name, value in results.items()}
    if "pack" in given:  # 49 packs of 0.25 are 12.25, not 12.2
        shown["order_quantity"] = f"{results['order_quantity']:,.12g}"
    steps = [_rule(given, results["order_quantity"], shown)]
    if "expedite_cost" in given:
        steps.append(
            f"pay {shown['lead_time_cost']} an order for a lead time of "
            f"{shown['best_lead_time']} days"
        )
    if results["investment"] > 0:
        steps.append(
            f"invest {shown['investment']} to cut the setup cost to {shown['best_setup_cost']}"
        )
    todo = f"{', '.join(steps[:-1])}, and {steps[-1]}" if steps[1:] else steps[0]
    # Rounded down: the guarantee is never overstated.
    percent = math.floor(results["guaranteed_fill_rate"] * 1e4 + 1e-6) / 100
    outcome = f"that costs {shown['annual_cost']} a year and guarantees a {percent:g}% fill rate"
    return " ".join([f"{todo}: {outcome}.", *_shortage(given, results), *_limits(given, results)])


def _rule(given: Numbers, q: float, shown: Mapping[str, str]) -> str:
    lot, r = shown["order_quantity"], shown["reorder_point"]
    if "order_up_to" not in given:
        return f"Order {lot} units whenever the stock position is {r} or less"
    what = f"enough lots of {lot} to lift the stock position above" if q else UP_TO
    return f"At every review, order {what} {r}"


def _shortage(given: Numbers, results: Numbers) -> Iterator[str]:
    if "shortage_cost" in given:
        yield f"Shortages cost at most {amount(results['annual_shortage_cost'])} a year more."
        if results["implied_shortage_cost"] > given["shortage_cost"] * (1 + 1e-6):
            yield "At that shortage cost, a lower fill rate than yours would be cheaper."


def _limits(given: Numbers, results: Numbers) -> Iterator[str]:
    def on(result: str, limit: str) -> bool:
        return limit in given and math.isclose(results[result], given[limit], rel_tol=1e-9)

    if "order_up_to" not in given:
        yield from _lot_limits(given, results["order_quantity"])
    if "expedite_cost" in given and on("best_lead_time", "lead_time"):
        yield "A lead time shorter than today's does not pay."
    elif "expedite_cost" in given and on("best_lead_time", "min_lead_time"):
        yield "The lead time is at its shortest."
    if "delta" in given and on("best_setup_cost", "min_setup_cost"):
        yield "The setup cost is at its lowest."
    elif "delta" in given and results["investment"] == 0:
        yield "Cutting the setup cost does not pay."
    if results["safety_stock"] == 0:
        yield "No safety stock is needed."


def _lot_limits(given: Numbers, q: float) -> Iterator[str]:
    step = given.get("pack", given.get("whole_units", 0.0)) or 2e-9 * q
    if "moq" in given and q - step * (1 - 1e-9) < given["moq"]:
        yield "The order is as small as the minimum order quantity allows."
    elif q + step * (1 - 1e-9) > given.get("max_quantity", math.inf):
        yield "The order is as large as the maximum order quantity allows."
    if "pack" in given:
        yield f"It is {counted(round(q / step), 'pack')} of {step:,.12g}."


def complaint(fault: Exception) -> str:
    """Why there is no answer, led by the label that the input has on a sheet."""
    field = INPUTS.get(getattr(fault, "field", ""))
    lead = f'Check "{field.label}"' if field else "No answer"
    return f"{lead}: {fault}" + ("" if str(fault).endswith(("?", ".")) else ".")
