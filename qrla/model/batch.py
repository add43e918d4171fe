"""Run the model over any number of items, keeping bad ones from spoiling the rest."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from qrla.arrays import Floats, Inputs, Mask, any_of, select
from qrla.errors import InputError
from qrla.fields.model import RESULTS
from qrla.model.inputs import gather
from qrla.model.item import Item, as_item
from qrla.model.policy import Policy
from qrla.model.rules import Rule, field_rules, result_rules

Model = Callable[[Inputs, Item], dict[str, Floats]]
Rules = Callable[[Inputs, Item], Iterator[Rule]]

_BLOCK = 32_768  # items at a time: their working arrays then stay in the processor's cache
_NO_DEMAND = {name: 0.0 for name in RESULTS if name != "status"} | {"guaranteed_fill_rate": 1.0}


def run(model: Model, rules: Rules, given: Mapping[str, object], on_error: str) -> Policy[Any]:
    if on_error not in ("raise", "status"):
        raise InputError(f'on_error is {on_error!r}: give "raise" or "status"', "on_error")
    x, shape, errors = gather(given)
    with np.errstate(all="ignore"):  # whatever overflows is refused by result_rules
        if shape:
            return _many(model, rules, x, shape, errors, on_error == "raise")
        return _one(model, rules, x, errors, on_error == "raise")


def _one(
    model: Model, rules: Rules, x: Inputs, errors: dict[int, InputError], strict: bool
) -> Policy[Any]:
    results, broken = _block(model, rules, x)
    if broken and not errors:
        errors[0] = broken[0].error(x)
    if errors and strict:
        raise errors[0]
    if errors:
        blank = dict.fromkeys(_NO_DEMAND, math.nan)
        return Policy(**blank, status=f"error: {errors[0]}", errors=errors)
    if x["demand"] == 0:
        return Policy(**_NO_DEMAND, status="no demand", errors={})
    return Policy(**{name: float(value) for name, value in results.items()}, status="ok", errors={})


def _many(
    model: Model,
    rules: Rules,
    x: Inputs,
    shape: tuple[int, ...],
    errors: dict[int, InputError],
    strict: bool,
) -> Policy[Any]:
    size = math.prod(shape)
    table = dict(zip(_NO_DEMAND, np.empty((len(_NO_DEMAND), size)), strict=True))
    for start in range(0, size, _BLOCK):
        rows = slice(start, start + _BLOCK)
        block = select(x, rows)
        results, broken = _block(model, rules, block)
        for name, values in results.items():
            table[name][rows] = values
        for row, rule in _first_broken(broken, len(block["demand"])):
            if start + row not in errors:
                errors[start + row] = rule.error(select(block, row))
            if strict:
                break
        if strict and errors:
            raise _placed(errors, shape)

    idle, refused = np.flatnonzero(x["demand"] == 0), sorted(errors)
    for name, values in table.items():
        values[idle] = _NO_DEMAND[name]
        values[refused] = np.nan
    status = np.empty(size, dtype=object)
    status.fill("ok")
    status[idle] = "no demand"
    status[refused] = [f"error: {errors[row]}" for row in refused]
    return Policy(
        **{name: values.reshape(shape) for name, values in table.items()},
        status=status.reshape(shape),
        errors={row: errors[row] for row in refused},
    )


def _block(model: Model, rules: Rules, x: Inputs) -> tuple[dict[str, Floats], list[Rule]]:
    """The results of some items, and the rules that any of them break, first rule first."""
    m = as_item(x)
    results = model(x, m)
    broken = [rule for rule in field_rules(x) if any_of(rule.broken)]
    broken += _among(x["demand"] != 0, (*rules(x, m), *result_rules(m, results)))
    return results, broken


def _among(items: Mask, rules: Iterable[Rule]) -> list[Rule]:
    suspects = [rule._replace(broken=rule.broken & items) for rule in rules if any_of(rule.broken)]
    return [rule for rule in suspects if any_of(rule.broken)]


def _first_broken(broken: list[Rule], size: int) -> Iterator[tuple[int, Rule]]:
    """Each bad item, with the first rule that it breaks."""
    if broken:
        masks = np.array([np.broadcast_to(rule.broken, size) for rule in broken])
        first = masks.argmax(axis=0)
        for row in np.flatnonzero(masks.any(axis=0)).tolist():
            yield row, broken[first[row]]


def _placed(errors: dict[int, InputError], shape: tuple[int, ...]) -> InputError:
    row = min(errors)
    place = ", ".join(str(index) for index in np.unravel_index(row, shape))
    error = errors[row]
    return InputError(f"at index {place}, {error}", error.field, out_of_range=error.out_of_range)
