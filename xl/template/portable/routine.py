"""Named steps of worksheet arithmetic, from which columns and LAMBDAs are both generated."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

# A variable is a lower-case word outside quotes; functions are upper-case.
_WORD = re.compile(r'"[^"]*"|(?<![\w.])[a-z][a-z0-9_]*')


@dataclass(frozen=True)
class Step:
    name: str
    label: str
    formula: str  # of the inputs and earlier steps; white space outside quotes is dropped


@dataclass(frozen=True)
class Routine:
    """Steps whose last is the result. It sees the variables of the place that calls it."""

    name: str
    steps: tuple["Step | Call", ...]


@dataclass(frozen=True)
class Call:
    """A step that runs a routine, with some of its variables standing for the caller's."""

    name: str
    routine: Routine
    label: str = ""  # leads the labels of its columns
    given: Mapping[str, str] = field(default_factory=dict)
    when: str = ""  # a condition; where it fails, the result is ""


def rename(formula: str, new: Callable[[str], str]) -> str:
    """The formula on one line, with each variable replaced."""
    packed = re.sub(r'("[^"]*")|\s+', lambda match: match[1] or "", formula)
    return _WORD.sub(lambda match: match[0] if match[0][0] == '"' else new(match[0]), packed)


def needs(routine: Routine) -> list[str]:
    """The variables that a routine takes from its caller, in order of first use."""
    known: set[str] = set()
    needed: dict[str, None] = {}
    for step in routine.steps:
        text = (
            step.formula if isinstance(step, Step) else f"{step.when},{','.join(arguments(step))}"
        )
        words = (word for word in _WORD.findall(text) if word[0] != '"')
        needed |= dict.fromkeys(word for word in words if word not in known)
        known.add(step.name)
    return list(needed)


def arguments(call: Call) -> list[str]:
    return [call.given.get(name, name) for name in needs(call.routine)]
