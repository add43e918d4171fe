"""The input rules as worksheet formulas: the verdict is "ok", "no demand" or an error message."""

from collections.abc import Sequence

from qrla.fields.model import ALWAYS_NEEDED, INPUTS
from qrla.model.item import FINEST_PACK
from xl.template.portable.routine import Routine, Step
from xl.write.sheet import quoted

# Pack counts forgive a relative error of 1E-12, so that 62.23 / 1.27 is 49 packs and not 50.
FEWEST_PACKS = "MAX(1, -INT(-N(moq) / pack_size * (1 - 1E-12)))"
MOST_PACKS = "IF(N(max_quantity) > 0, INT(max_quantity / pack_size * (1 + 1E-12)), 1E+30)"
WHOLE, UP_TO = (
    f'OR(LOWER({name}) = "yes", N({name}) = 1)' for name in ("whole_units", "order_up_to")
)
_PARTS = "INT(1 / pack + 0.5)"
_UNROUNDED = f"""IF(AND(pack < 1, {_PARTS} <= {FINEST_PACK},
    ABS({_PARTS} * pack - 1) < 1E-5 * {_PARTS},
    ABS(pack * 1E+8 - INT(pack * 1E+8 + 0.5)) < 1E-6), 1 / {_PARTS}, pack)"""
PACK_SIZE = Step(
    "pack_size",
    "Pack in force (0: none)",
    f"IFERROR(IF(N(pack) > 0, {_UNROUNDED}, IF({WHOLE}, 1, 0)), 0)",
)


def first_of(cases: Sequence[tuple[str, str]], otherwise: str) -> str:
    """Nested IFs that give the result of the first condition that holds."""
    return "".join(f"IF({when},{result}," for when, result in cases) + otherwise + ")" * len(cases)


def _error(condition: str, message: str) -> tuple[str, str]:
    return condition, quoted(f"error: {message}")


_BAD_NUMBERS = [
    (
        f"IF(ISNUMBER({name}), {name} < 0, "
        + ("TRUE)" if name in ALWAYS_NEEDED else f'IFERROR({name} <> "", TRUE))'),
        quoted(field.label),
    )
    for name, field in INPUTS.items()
    if field.measure != "yes_no"
]

_RULES = [
    ('bad_input <> ""', '"error: " & bad_input & " must be a number, 0 or more, and not text"'),
    *(
        _error(
            f"""IFERROR(NOT(OR({yes}, LOWER({name}) = "no", {name} = "", {name} = 0,
                               {name} = FALSE)), TRUE)""",
            f"{INPUTS[name].label} must be yes or no",
        )
        for name, yes in (("whole_units", WHOLE), ("order_up_to", UP_TO))
    ),
    _error("holding_cost = 0", "Holding cost must be above 0"),
    _error(
        """IF(ISNUMBER(fill_rate),
              NOT(OR(AND(fill_rate > 0.5, fill_rate < 1), AND(fill_rate > 50, fill_rate < 100))),
              N(shortage_cost) = 0)""",
        "Fill rate must be above 50% and below 100%, such as 95%",
    ),
    ("demand = 0", '"no demand"'),
    _error(
        "AND(NOT(ISNUMBER(lead_time)), N(expedite_cost) = 0)",
        "give a lead time (0 is valid), or an expediting cost",
    ),
    _error(f"AND({UP_TO}, N(review_period) = 0)", "ordering at every review needs a review period"),
    _error(
        "AND(N(expedite_cost) > 0, N(expedite_exponent) = 0)",
        "an expediting cost needs an expediting exponent above 0",
    ),
    _error(
        """AND(N(expedite_cost) > 0, ISNUMBER(lead_time),
               OR(N(lead_time) = 0, N(lead_time) < N(min_lead_time)))""",
        "with an expediting cost, the lead time must be above 0, and at least the shortest one",
    ),
    _error(
        "AND(N(delta) > 0, OR(N(gamma) = 0, N(gamma) > 1))",
        "a setup cut needs a cost of capital above 0% and at most 100%, such as 10%",
    ),
    _error(
        "AND(NOT(ISNUMBER(lead_time)), sigma = 0)",
        "with a standard deviation of 0 there is no best lead time: give a lead time",
    ),
    _error(
        "AND(N(delta) > 0, N(min_setup_cost) > setup_cost)",
        "the lowest setup cost is above the setup cost",
    ),
    _error(
        "AND(N(max_quantity) > 0, N(moq) > N(max_quantity))",
        "the minimum order quantity is above the maximum",
    ),
    _error(
        f"IF(pack_size > 0, {FEWEST_PACKS} > {MOST_PACKS}, FALSE)",
        "no whole pack or unit lies between the minimum and the maximum order quantity",
    ),
    _error(
        f"""AND(NOT({UP_TO}), setup_cost + N(expedite_cost) + N(moq) + pack_size + N(lead_time_sd)
           + sigma * (N(lead_time) + N(review_period)) = 0)""",
        "nothing keeps the order above 0: give a setup cost, a minimum order or a pack size",
    ),
]

CHECK = Routine(
    "check",
    (
        Step("bad_input", "First input that is no number", first_of(_BAD_NUMBERS, '""')),
        Step("verdict", "Check of the inputs", first_of(_RULES, '"ok"')),
    ),
)
