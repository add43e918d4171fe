"""The model as named steps. They follow qrla/model/equations.py, and docs/model.md explains both.

Only functions that Excel 2016, LibreOffice and Google Sheets share may be used here. MEDIAN(low,
x, high) limits x, and N() reads a blank as 0.
"""

from qrla.fields.model import COST_PARTS
from xl.template.portable.checks import CHECK, FEWEST_PACKS, MOST_PACKS, PACK_SIZE, UP_TO, WHOLE
from xl.template.portable.routine import Call, Routine, Step
from xl.template.portable.shortage import IMPLIED_PRICE, PRICED_QUANTITY, WORTH

NEWTON_STEPS = 7  # an item that has not settled by then gets a message, not a number


def _balance(holding: str, fixed: str) -> str:
    """The q at which H·q² = d·A(q) + K, for H = holding and K = fixed."""
    return f"""MEDIAN(
        SQRT((demand * setup_min + {fixed}) / {holding}),
        (capital + SQRT(capital^2 + 4 * {holding} * {fixed})) / (2 * {holding}),
        SQRT((demand * setup_cost + {fixed}) / {holding}))"""


def _weeks_for(quantity: str) -> str:
    """L(q)."""
    return f"""IF(weeks_paper < weeks_max,
        MEDIAN(weeks_paper, ((2 * shortfall * {quantity})^2 - fixed_var) / sigma^2, weeks_max),
        weeks_paper)"""


def _expediting(weeks: str) -> str:
    """R(L)."""
    return f"IF(exponent > 0, expedite_cost * ({weeks})^(-exponent), 0)"


def _covering(weeks: str) -> str:
    """The q that needs no safety stock at this lead time."""
    return f"SQRT(sigma^2 * {weeks} + fixed_var) / (2 * shortfall)"


def _capital_cost(setup: str) -> str:
    """γ·I(A)."""
    return f"IF({setup} < setup_cost, capital * LN(setup_cost / {setup}), 0)"


_ORDERING = "(setups + rush * (1 + 2 * exponent * ratio))"

# fmt: off
_NEWTON = Routine("newton", (
    Step("trial", "q at which k = 0", _covering("weeks")),
    Step("ratio", "V / (σ²·L)", "1 + fixed_var / (sigma^2 * weeks)"),
    Step("setups", "d·A(q)", "MEDIAN(demand * setup_min, capital * trial, demand * setup_cost)"),
    Step("rush", "d·R(L)", "demand * expedite_cost * weeks^(-exponent)"),
    Step("better", "next L, weeks", f"""MEDIAN(weeks_low, weeks_high, weeks * EXP(MIN(50,
        LN({_ORDERING} / (holding_cost * trial^2 / 2))
        / (1 / ratio + (exponent * rush * (2 * (exponent + 1) * ratio - 1)
            - IF(setups = capital * trial, setups / ratio / 2, 0)) / {_ORDERING}))))"""),
))

_STRETCH = Routine("stretch", (
    Step("weeks_low", "L is at least, weeks", _weeks_for("q_plain")),
    Step("weeks_high", "L is at most, weeks", _weeks_for("q_paper")),
    *(Call(f"weeks_{n}", _NEWTON, f"Newton step {n}",
           {"weeks": f"weeks_{n - 1}" if n > 1 else "weeks_low"})
      for n in range(1, NEWTON_STEPS + 1)),
    Step("q_found", "q at the root, if it has settled",
         f"""IF(ABS(weeks_{NEWTON_STEPS} / weeks_{NEWTON_STEPS - 1} - 1) < 1E-4,
                {_covering(f"weeks_{NEWTON_STEPS}")}, NA())"""),
))

_PAPER_LEAD_TIME = (
    Step("weeks_paper", "L₁ (4.8) within its limits, weeks", """IF(exponent * sigma > 0,
        MEDIAN(N(min_lead_time) / 7, weeks_max, (4 * expedite_cost * exponent * demand * shortfall
               / (holding_cost * sigma^2))^(1 / (exponent + 1))), weeks_max)"""),
    Step("paper_var", "V(L₁)", "sigma^2 * weeks_paper + fixed_var"),
)

_FREE_QUANTITY = Routine("quantity", (
    *_PAPER_LEAD_TIME,
    Step("k_paper", "K = d·R(L₁) + h·V(L₁)/(4e)",
         f"demand * {_expediting('weeks_paper')} + holding_cost * paper_var / (4 * shortfall)"),
    Step("q_paper", "The paper's q (4.12, 4.27)",
         _balance("(holding_cost * (0.5 - shortfall))", "k_paper")),
    Step("k_plain", "K = d·R(longest L)",
         f"IF(ISNUMBER(lead_time), demand * {_expediting('weeks_max')}, 0)"),
    Step("q_plain", "q with no safety stock and the longest L",
         _balance("(holding_cost / 2)", "k_plain")),
    Step("q_kink", "q at which safety stock reaches 0", _covering("weeks_paper")),
    Step("stretches", "Is k = 0 with L still free?",
         f"""IF(AND(q_kink < q_paper, weeks_paper < weeks_max, q_plain < {_covering("weeks_max")}),
                "yes", "no")"""),
    Call("q_root", _STRETCH, when='stretches = "yes"'),
    Step("q_free", "Best q without limits",
         'IF(stretches = "yes", q_root, MEDIAN(q_plain, q_kink, q_paper))'),
))

_BEST_FOR = (
    Call("worth", WORTH, when="charge > 0"),
    Step("shortfall", "e, with any shortage cost", "IF(charge > 0, MIN(worth, allowed), allowed)"),
    *_PAPER_LEAD_TIME,
    Step("setup", "A(q) (4.9)", "MEDIAN(setup_min, capital * size / demand, setup_cost)"),
    Step("weeks", "L(q), weeks", _weeks_for("size")),
    Step("safety", "s(q) (4.5)", """IF(paper_var > (2 * shortfall * size)^2 * (1 + 1E-12),
        paper_var / (4 * shortfall * size) - shortfall * size, 0)"""),
)

_COST = Routine("cost", (
    *_BEST_FOR,
    Step("total", "cost (3.1)", f"""demand / size * (setup + {_expediting("weeks")})
        + holding_cost * (size / 2 + safety) + {_capital_cost("setup")} + charge * shortfall"""),
))

_PACKS = Routine("packs", (
    *(Step(f"q_{side}", f"Pack multiple {side}",
           f"MEDIAN({FEWEST_PACKS}, INT(q_limited / pack_size){more}, {MOST_PACKS}) * pack_size")
      for side, more in (("below", ""), ("above", " + 1"))),
    Call("cost_below", _COST, "Below", {"size": "q_below"}),
    Call("cost_above", _COST, "Above", {"size": "q_above"}),
    Step("q_cheaper", "The cheaper multiple", "IF(cost_below <= cost_above, q_below, q_above)"),
))

CHECKS = (PACK_SIZE, Call("checked", CHECK))

# These run where checked is "ok".
POLICY = (
    Step("allowed", "e = 1 − β",
         "IF(ISNUMBER(fill_rate), 1 - IF(fill_rate > 1, fill_rate / 100, fill_rate), 1E+30)"),
    Step("charge", "P = p·d (0: no shortage cost)", "N(shortage_cost) * demand"),
    Step("cover", "Demand in T, if every review orders",
         f"IF({UP_TO}, demand * review_period / 365, 0)"),
    Step("exponent", "b (0: lead time is fixed)", "IF(N(expedite_cost) > 0, expedite_exponent, 0)"),
    Step("capital", "G = γ/δ (0: setup cost is fixed)", "IF(N(delta) > 0, gamma / delta, 0)"),
    Step("setup_min", "Lowest A", "IF(capital > 0, N(min_setup_cost), setup_cost)"),
    Step("weeks_max", "Longest L, weeks", "IF(ISNUMBER(lead_time), lead_time / 7, 1E+30)"),
    Step("fixed_var", "V₀: variance from review and lateness",
         "sigma^2 * N(review_period) / 7 + (demand / 365 * N(lead_time_sd))^2"),
    Call("q_target", _FREE_QUANTITY, given={"shortfall": "allowed"},
         when="AND(cover = 0, ISNUMBER(fill_rate))"),
    Call("q_priced", PRICED_QUANTITY, when="AND(cover = 0, charge > 0)"),
    Step("q_best", "q without limits", "IF(cover > 0, 0, IF(charge > 0, q_priced, q_target))"),
    Step("q_limited", "q within its limits",
         "MAX(N(moq), IF(N(max_quantity) > 0, MIN(q_best, max_quantity), q_best))"),
    Call("q_packed", _PACKS, when="AND(cover = 0, pack_size > 0)"),
    Step("quantity", "q", f"""IF(pack_size = 0, q_limited,
        IF(cover > 0, {FEWEST_PACKS} * pack_size, q_packed))"""),
    Step("size", "Q, what one order brings", "MAX(quantity, cover)"),
    *_BEST_FOR,
    Step("mean", "Mean demand until delivery", "demand * (7 * weeks + N(review_period)) / 365"),
    Step("point", "r", f"IF({WHOLE}, -INT(-(mean + safety) * (1 - 1E-12)), mean + safety)"),
    Step("buffer", "s, after rounding r", f"IF({WHOLE}, MAX(safety, point - mean), safety)"),
    Step("spread", "√V(L)", "SQRT(sigma^2 * weeks + fixed_var)"),
    Step("cycle", "Cycle stock", "quantity / 2 + demand * N(review_period) / 365 / 2"),
    Step("extra", "R(L) (2.2)", _expediting("weeks")),
    Step("interest", "γ·I(A) (2.3)", _capital_cost("setup")),
)

_FILL_RATE = "MAX(0, 1 - (SQRT(spread^2 + buffer^2) - buffer) / (2 * size))"
RESULT_FORMULAS = {
    "order_quantity": "quantity",
    "reorder_point": "point",
    "safety_stock": "buffer",
    "safety_factor": "IF(spread > 0, buffer / spread, 0)",
    "best_lead_time": "7 * weeks",
    "best_setup_cost": "setup",
    "lead_time_cost": "extra",
    "investment": "IF(interest > 0, interest / gamma, 0)",
    "annual_setup_cost": "demand / size * setup",
    "annual_expedite_cost": "demand / size * extra",
    "annual_cycle_stock_cost": "holding_cost * cycle",
    "annual_safety_stock_cost": "holding_cost * buffer",
    "annual_investment_cost": "interest",
    "average_stock": "cycle + buffer",
    "guaranteed_fill_rate": _FILL_RATE,
    "implied_shortage_cost": f"MAX(charge, {IMPLIED_PRICE}) / demand",
    "annual_shortage_cost": f"charge * (1 - {_FILL_RATE})",
}
# fmt: on
RESULT_FORMULAS["annual_cost"] = " + ".join(RESULT_FORMULAS[part] for part in COST_PARTS)

COMPUTED = "ISNUMBER(point + extra + interest + demand / size)"
TOO_EXTREME = '"error: the inputs are too far apart in size to compute with: check their units"'
