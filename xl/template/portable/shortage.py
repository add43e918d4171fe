"""The steps for a shortage cost. They follow qrla/model/shortage.py."""

from xl.template.portable.routine import Call, Routine, Step

_QUANTITY_STEPS = 6  # an item that has not settled by then gets a message, not a number
_LEAD_TIME_STEPS = 4

_EXPEDITES = "exponent * sigma > 0"
_SHORTEST = "N(min_lead_time) / 7"


def _variance(weeks: str) -> str:
    return f"(sigma^2 * {weeks} + fixed_var)"


def _risk(quantity: str) -> str:
    """x, the worst demand's chance of a shortage at the best k."""
    return f"MIN(holding_cost * {quantity} / charge, 0.5)"


def _shortage(weeks: str, risk: str) -> str:
    """B at the best k."""
    return f"SQRT({_variance(weeks)} * {risk} / (1 - {risk})) / 2"


def _last(name: str, number: int, first: str) -> str:
    return f"{name}_{number - 1}" if number > 1 else first


# fmt: off
_FIRST_WEEKS = Step("weeks_first", "First L, weeks",
                    f"IF({_EXPEDITES}, MEDIAN({_SHORTEST}, 1, weeks_max), weeks_max)")

_BETTER_LEAD_TIME = Routine("lead", (
    Step("better", "next L, weeks", f"""IF({_EXPEDITES}, MEDIAN({_SHORTEST}, weeks_max, weeks
        * (2 * exponent * demand * expedite_cost * weeks^(-exponent - 1)
           * SQRT({_variance("weeks")} / (risk * (1 - risk))) / (charge * sigma^2))
        ^(1 / (exponent + 1 - sigma^2 * weeks / {_variance("weeks")} / 2))), weeks)"""),
))

_HALF_W = f"(sigma^2 * weeks / {_variance('weeks')} / 2)"
_BETTER_QUANTITY = Routine("amount", (
    Step("setups", "d·A(q)", "MEDIAN(demand * setup_min, capital * trial, demand * setup_cost)"),
    Step("rush", "d·R(L)", "IF(exponent > 0, demand * expedite_cost * weeks^(-exponent), 0)"),
    Step("short", "P·B", f"MAX(1E-50, charge * {_shortage('weeks', 'risk')})"),
    Step("better", "next q", f"""trial * (2 * (setups + rush + short) / (holding_cost * trial^2))
        ^(1 / (2 - (IF(setups = capital * trial, setups, 0)
            + IF(risk < 0.5, short / 2 / (1 - risk), 0)
            + IF(AND(weeks > {_SHORTEST}, weeks < weeks_max), (0.5 - risk) / (1 - risk)
                 * (exponent * rush - {_HALF_W} * short) / (exponent + 1 - {_HALF_W}), 0))
            / (setups + rush + short)))"""),
))


def _newton_step(n: int) -> tuple[Step | Call, ...]:
    label, q, risk = f"Shortage cost, step {n}", _last("q", n, "q_first"), f"risk_{n}"
    return (
        Step(risk, f"{label}: x", _risk(q)),
        Call(f"weeks_{n}", _BETTER_LEAD_TIME, label,
             {"weeks": _last("weeks", n, "weeks_first"), "risk": risk}),
        Call(f"q_{n}", _BETTER_QUANTITY, label, {"weeks": f"weeks_{n}", "risk": risk, "trial": q}),
    )


_N = _QUANTITY_STEPS
PRICED_QUANTITY = Routine("priced", (
    _FIRST_WEEKS,
    Step("q_first", "First q", f"""MAX(1E-9, SQRT({_variance("weeks_first")}
        + 2 * demand * (setup_cost + N(expedite_cost)) / holding_cost))"""),
    *(step for n in range(1, _N + 1) for step in _newton_step(n)),
    Step("q_found", "q with the shortage cost, or on the floor",
         f"""IF(setup_cost + N(expedite_cost) + {_variance("weeks_first")} = 0, 0,
             IF(ABS(q_{_N} / q_{_N - 1} - 1) > 1E-4, NA(),
             IF({_shortage(f"weeks_{_N}", f"risk_{_N}")} > allowed * q_{_N},
                q_target, q_{_N})))"""),
))

WORTH = Routine("worth", (
    Step("risk", "x, with the shortage cost", _risk("size")),
    _FIRST_WEEKS,
    *(Call(f"weeks_{n}", _BETTER_LEAD_TIME, given={"weeks": _last("weeks", n, "weeks_first")})
      for n in range(1, _LEAD_TIME_STEPS + 1)),
    Step("share", "e that the shortage cost is worth",
         f"MAX(1E-100, {_shortage(f'weeks_{_LEAD_TIME_STEPS}', 'risk')} / size)"),
))

IMPLIED_PRICE = f"""IF(safety > 0, holding_cost * SQRT(spread^2 + safety^2) / shortfall,
    IF(spread <= 2 * shortfall * size * (1 - 1E-9), 0,
    IF(AND(pack_size + cover = 0, quantity = q_best),
       (holding_cost * quantity^2 - 2 * demand * (setup + extra)) / spread,
    IF(AND(weeks > {_SHORTEST}, weeks < weeks_max),
       4 * exponent * demand * extra * spread / (sigma^2 * weeks), 0))))"""
# fmt: on
