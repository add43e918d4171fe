"""The steps laid out as labelled columns, a row for each item."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from xl.cells import column_letters
from xl.template.portable.routine import Call, Step, rename
from xl.template.portable.steps import CHECKS, COMPUTED, POLICY, RESULT_FORMULAS, TOO_EXTREME
from xl.write import style
from xl.write.sheet import Formula, Page

WIDTH = 14


class _Column(NamedTuple):
    letters: str
    label: str
    formula: str  # with {row} for the row's number


class Columns:
    """The working of a sheet, from column ``first`` (counted from 0) on.

    ``inputs`` maps each input to its cell, with {row} for the row's number, unless one of the
    steps in ``reading`` gives it. Rows where ``used`` fails stay blank.
    """

    def __init__(
        self, inputs: Mapping[str, str], first: int, reading: Iterable[Step] = (), used: str = ""
    ) -> None:
        self._first = first
        self._columns: list[_Column] = []
        self._cells = dict(inputs)
        self._lay_out(reading, self._cells, "", "")
        self._lay_out(CHECKS, self._cells, self._bind(used, self._cells), "")
        sound = self._switch(self._bind('checked = "ok"', self._cells), "")
        self._lay_out(POLICY, self._cells, sound, "")
        status = f'IF(checked = "ok", IF({COMPUTED}, "ok", {TOO_EXTREME}), checked)'
        self._lay_out([Step("status", "Status", status)], self._cells, "", "")
        self.last = first + len(self._columns) - 1

    def write_header(self, page: Page, row: int) -> None:
        page.sheet.set_column(self._first, self.last, WIDTH)
        for column in self._columns:
            page.put(f"{column.letters}{row}", column.label, style.STEP_HEADER)

    def write_row(self, page: Page, row: int) -> None:
        for column in self._columns:
            page.put(
                f"{column.letters}{row}", Formula(column.formula.format(row=row)), style.WORKING
            )

    def result(self, name: str, row: int) -> Formula:
        """A result's formula: a number, or "" where the status has a message."""
        formula = name
        if name != "status":
            idle = 1 if name == "guaranteed_fill_rate" else 0
            formula = (
                f'IF(status = "ok", {RESULT_FORMULAS[name]}, IF(status = "no demand", {idle}, ""))'
            )
        return Formula(self._bind(formula, self._cells).format(row=row))

    def _lay_out(
        self, steps: Iterable[Step | Call], cells: dict[str, str], when: str, lead: str
    ) -> str:
        """Add a column for each step, note its cell in ``cells``, and return the last one."""
        cell = ""
        for step in steps:
            if isinstance(step, Call):
                inner = cells | {name: cells[other] for name, other in step.given.items()}
                label, condition = f"{step.label}: " if step.label else lead, when
                if step.when:
                    test = self._bind(step.when, cells)
                    condition = self._switch(f"IF({when},{test},FALSE)", label)
                cell = self._lay_out(step.routine.steps, inner, condition, label)
            else:
                formula = self._bind(step.formula, cells)
                cell = self._add(lead + step.label, f'IF({when},{formula},"")' if when else formula)
            cells[step.name] = cell
        return cell

    def _add(self, label: str, formula: str) -> str:
        letters = column_letters(self._first + len(self._columns))
        self._columns.append(_Column(letters, label, formula))
        return f"${letters}{{row}}"

    def _switch(self, condition: str, lead: str) -> str:
        """A column of its own for a condition, which keeps the formulas behind it short."""
        return self._add(f"{lead}Next steps needed? (1: yes)", f"IF({condition},1,0)")

    @staticmethod
    def _bind(formula: str, cells: Mapping[str, str]) -> str:
        return rename(formula, cells.__getitem__)
