"""The steps as named LAMBDAs, spelt as Excel stores them."""

from collections.abc import Iterable

from qrla.fields.model import ALWAYS_NEEDED, INPUTS, RESULTS
from xl.functions.item import FUNCTION_FOR
from xl.template.portable.routine import Call, Routine, Step, arguments, needs, rename
from xl.template.portable.steps import CHECKS, COMPUTED, POLICY, RESULT_FORMULAS, TOO_EXTREME

# A dot, because a LAMBDA must not share its name with an add-in function.
_RESULT_OF = {
    FUNCTION_FOR[result].replace("_", "."): result
    for result in (
        "order_quantity",
        "reorder_point",
        "best_lead_time",
        "best_setup_cost",
        "safety_factor",
        "annual_cost",
    )
}
LAMBDAS = {
    name: f"{RESULTS[result].heading}. {RESULTS[result].help}"
    for name, result in _RESULT_OF.items()
}

_CHOSEN = f"CHOOSE(which, {', '.join(RESULT_FORMULAS[result] for result in _RESULT_OF.values())})"
_SOLVE = Routine(
    "solve", (*POLICY, Step("chosen", "", f"IF({COMPUTED}, {_CHOSEN}, {TOO_EXTREME})"))
)
_ANSWER = Routine(
    "answer",
    (
        *CHECKS,
        Call("solved", _SOLVE, when='checked = "ok"'),
        Step("shown", "", 'IF(checked = "ok", solved, IF(checked = "no demand", 0, checked))'),
    ),
)


def definitions() -> dict[str, str]:
    """Every name and its formula. The routines are names of their own, to keep each one short."""
    defined: dict[str, str] = {}
    _define(_ANSWER, defined)
    declared = ",".join(f"_xl{'pm' if name in ALWAYS_NEEDED else 'op'}.{name}" for name in INPUTS)
    # MEDIAN and MAX would blend the items of a range into one wrong answer.
    values = {
        name: name if name in ALWAYS_NEEDED else f'IF(ISOMITTED({name}), "", {name})'
        for name in INPUTS
    }
    several = " + ".join(f"ROWS({value}) * COLUMNS({value})" for value in values.values())
    for which, name in enumerate(_RESULT_OF, 1):
        call = _call(
            _ANSWER, ((values | {"which": str(which)})[needed] for needed in needs(_ANSWER))
        )
        body = (
            f'IF(IFERROR({several}, 0) > {len(INPUTS)}, "error: give one item at a time", {call})'
        )
        defined[name] = f"_xlfn.LAMBDA({declared},{_stored(body)})"
    return defined


def _define(routine: Routine, defined: dict[str, str]) -> None:
    bindings = []
    for step in routine.steps:
        if isinstance(step, Call):
            _define(step.routine, defined)
            call = _call(step.routine, arguments(step))
            formula = f'IF({step.when}, {call}, "")' if step.when else call
        else:
            formula = step.formula
        bindings.append(f"{step.name}, {formula}")
    body = f"LAMBDA({', '.join(needs(routine))}, LET({', '.join(bindings)}, {step.name}))"
    defined[_name(routine)] = _stored(body)


def _name(routine: Routine) -> str:
    return f"_QRLA.{routine.name.upper()}"


def _call(routine: Routine, values: Iterable[str]) -> str:
    return f"{_name(routine)}({', '.join(values)})"


def _stored(formula: str) -> str:
    stored = rename(formula, "_xlpm.{}".format)
    for function in ("LAMBDA(", "LET(", "ISOMITTED("):
        stored = stored.replace(function, f"_xlfn.{function}")
    return stored
