"""Tell a blank cell from a zero.

LibreOffice hands an add-in 0.0 for a single blank cell, and does not say which formula is calling.
A forgotten lead time would become "no safety stock". So when a 0.0 arrives, we look at the formulas
that could have passed it. Nearly always they agree on what is blank. If not, we find the one that
is being calculated.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from . import PREFIX
from .formulas import calls
from .sources import Place, Source, Sources

_CIRCULAR = 522

Pattern = tuple[Source, ...]


class Survey:
    """The calls in one document. Valid only until the document changes."""

    def __init__(self, document: Any) -> None:
        self._document = document
        self._sources = sources = Sources(document)
        self._callers: dict[str, dict[Pattern, set[Place]]] = defaultdict(lambda: defaultdict(set))
        self._probed: Place | None = None
        for place, formula in sources.formulas(PREFIX):
            for function, arguments in calls(formula):
                if function.startswith(PREFIX):
                    pattern = tuple(sources.of(a, place) for a in arguments)
                    self._callers[function][pattern].add(place)
        for place, formula in sources.named_formulas():  # these have no cell to ask
            for function, arguments in calls(formula):
                if function.startswith(PREFIX):
                    pattern = tuple(sources.of(a, place, (formula,)) for a in arguments)
                    self._callers[function].setdefault(pattern, set())

    def zeros(self, function: str, positions: list[int]) -> dict[int, Source]:
        """What the 0.0 at each of these positions means in the call that is being calculated."""
        fitting = {p: at for p, at in self._callers[function].items() if _fits(p, positions)}
        patterns = set(fitting)
        if len({tuple(p[i] for i in positions) for p in patterns}) > 1:
            patterns = self._running(fitting) or patterns
        meanings = {i: {pattern[i] for pattern in patterns} for i in positions}
        return {i: ms.pop() if len(ms) == 1 else Source.EITHER for i, ms in meanings.items()}

    def _running(self, fitting: dict[Pattern, set[Place]]) -> set[Pattern]:
        """Asked for its result, the cell being calculated reports a circular reference.

        Any other cell that is out of date calculates there and then, and so comes back here.
        """
        if self._probed is not None:
            return {pattern for pattern, places in fitting.items() if self._probed in places}
        if self._document.IsIterationEnabled:
            return set()
        running = set()
        try:
            for pattern, places in fitting.items():
                for place in places:
                    self._probed = place
                    if self._sources.cell(place).getError() == _CIRCULAR:
                        running.add(pattern)
        finally:
            self._probed = None
        return running


def _fits(pattern: Pattern, positions: list[int]) -> bool:
    """Could a formula of this pattern have passed 0.0 at just these positions?"""
    return positions[-1] < len(pattern) and all(
        source is not (Source.NEVER if i in positions else Source.BLANK)
        for i, source in enumerate(pattern)
    )
