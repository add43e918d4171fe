"""The template in memory, with a planner who answers its dialogs."""

import copy
import io
from functools import cache

import openpyxl

from tests import exports
from xl import actions, names
from xl.read.workbook.choices import CHANGE, FILE_CHOICES, FILE_HEADER, KEEP
from xl.read.workbook.kinds import KINDS
from xl.template.build import template_bytes
from xl.template.saved import SavedWorkbook


class Desk(SavedWorkbook):
    def choose_file(self, title):
        return self.file

    def confirm(self, question):
        self.questions.append(question)
        return self.answer

    def click(self, action, file=None, *, answer=False, ok=True):
        """Gives the message."""
        self.file, self.answer, self.questions = file, answer, []
        outcome = actions.run(action, self)
        assert outcome.ok == ok, outcome.message
        return outcome.message

    def rows(self, name):
        return [row for row in self.read(name).rows if any(cell not in (None, "") for cell in row)]

    def value(self, name):
        return self.read(name).rows[0][0]

    def put(self, name, row, column, value):
        """Gives the cell's address."""
        block = self.read(name)
        block.rows[row][column] = value
        self.write(name, block.rows)
        return block.address(row, column)

    def set(self, label, value):
        labels = [row[0] or "" for row in self.read(names.SETTINGS).rows]
        return self.put(names.SETTINGS, [x.startswith(label) for x in labels].index(True), 1, value)

    def type_costs(self):
        for label, value in exports.COSTS.items():
            self.set(label, value)
        self.write("setting_today", [[exports.TODAY]])

    def choose(self, table, title, change=None, keep=None):
        at = [(row[0], row[2]) for row in self.read(names.COLUMNS).rows].index((table, title))
        return self.put(names.COLUMNS, at, KEEP if keep else CHANGE, keep or change)

    def say_of_file(self, table, name, value):
        row = [kind.label for kind in KINDS].index(table)
        return self.put(FILE_CHOICES, row, list(FILE_HEADER).index(name), value)

    def read_as(self, table):
        return {row[2]: row[4] for row in self.rows(names.COLUMNS) if row[0] == table}

    def orders(self):
        self.click("orders")
        return exports.sheets_orders(self.rows(names.ORDERS))

    def fork(self):
        other = copy.copy(self)
        for name in ("written", "_replaced", "_grown"):
            setattr(other, name, dict(getattr(self, name)))
        return other

    def save(self, path):
        book = openpyxl.load_workbook(io.BytesIO(self._file), keep_vba=True)
        for (sheet, row, column), value in self.written.items():
            cell = book[sheet].cell(row + 1, column + 1)
            cell.value = None if value == "" else value
            if value and isinstance(value, str):
                cell.data_type = "s"
        book.save(path)
        return path


@cache
def _example():
    return Desk(template_bytes(False))


@cache
def _empty():
    desk = with_example()
    desk.click("clear_example")
    desk.type_costs()
    return desk


def with_example():
    return _example().fork()


def empty():
    """With the costs typed."""
    return _empty().fork()
