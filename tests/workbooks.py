"""The templates, opened with openpyxl or alive in a formula engine that calls the real UDFs."""

import io
import re
import zipfile
from functools import cache
from itertools import zip_longest

import openpyxl
from openpyxl.utils import range_boundaries

from qrla.fields.model import INPUTS
from xl import udfs
from xl.cells import Block, CellError, error_or_value
from xl.template.build import template_bytes
from xl.template.engine import Engine


@cache
def loaded(file, *, values=False):
    """A workbook to read. It is shared, so leave it unchanged."""
    return openpyxl.load_workbook(io.BytesIO(file), data_only=values)


def cell(book, name):
    [(sheet, address)] = book.defined_names[name].destinations
    return book[sheet][address.replace("$", "")]


def formulas(file):
    return [
        c for sheet in loaded(file) for row in sheet.iter_rows() for c in row if c.data_type == "f"
    ]


def filled_in(path, *, portable=False, **cells):
    """Save the template with other values in its named cells, and no saved results."""
    book = openpyxl.load_workbook(io.BytesIO(template_bytes(portable)), keep_vba=not portable)
    for name, value in cells.items():
        cell(book, name).value = value
    book.save(path)
    return path


def parts(file):
    with zipfile.ZipFile(io.BytesIO(file)) as package:
        return {name: package.read(name) for name in package.namelist()}


def edited(file, pattern, replacement, *, part="xl/worksheets/sheet", count=0):
    """The workbook with a regular expression replaced in some of its parts."""
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as package:
        for name, content in parts(file).items():
            if name.startswith(part):
                content = re.sub(pattern, replacement, content.decode(), count=count).encode()
            package.writestr(name, content)
    return result.getvalue()


def spoiled(file):
    """The workbook with a wrong saved value for every formula."""
    return edited(file, r"</f><v>[^<]*</v>", "</f><v>1</v>")


def _as_xlwings_calls(udf, calls):
    def convert(value, change):
        return (
            [convert(entry, change) for entry in value]
            if isinstance(value, list)
            else change(value)
        )

    def call(*arguments):
        calls.append((udf, arguments))
        result = udf(*convert(list(arguments), lambda x: str(x) if isinstance(x, CellError) else x))
        return convert(result if isinstance(result, list) else [[result]], error_or_value)

    return call


class Live:
    """An open workbook that recalculates. It is a host for the actions, too."""

    def __init__(self, file=None):
        self.file = file or template_bytes(False)
        self.calls, self.writes = [], []
        functions = {
            name: _as_xlwings_calls(getattr(udfs, name), self.calls) for name in udfs.FUNCTIONS
        }
        self.engine = Engine(spoiled(self.file), functions)
        self.names = dict(loaded(self.file).defined_names)

    def read(self, name):
        if name not in self.names:
            return None
        [(sheet, area)] = self.names[name].destinations
        left, top, _, _ = range_boundaries(area)
        return Block(self.shown(sheet, area), sheet, top - 1, left - 1)

    def write(self, name, rows):
        """Nothing is calculated until the next read."""
        self.writes.append(name)
        [(sheet, area)] = self.names[name].destinations
        left, top, right, bottom = range_boundaries(area)
        for i, row in zip_longest(range(top - 1, bottom), rows, fillvalue=[]):
            for j, value in zip_longest(range(left - 1, right), row):
                self.engine.set(sheet, i, j, value)

    def fit(self, name):
        assert name in self.names

    show = fit

    def progress(self, stage, done):
        assert 0 <= done <= 1

    def __getitem__(self, name):
        return self.read(name).rows[0][0]

    def __setitem__(self, name, value):
        self.write(name, [[value]])

    def type_in(self, inputs):
        """Replace all the parameters."""
        for name in INPUTS:
            if name in inputs or f"in_{name}" in self.names:
                self[f"in_{name}"] = inputs.get(name)

    def shown(self, sheet, area):
        left, top, right, bottom = range_boundaries(area)
        return [
            self.engine.calculate([(sheet, i, j) for j in range(left - 1, right)])
            for i in range(top - 1, bottom)
        ]

    def series(self, title):
        """(x values, y values) of each series of the chart with this title."""
        for sheet in loaded(self.file):
            for chart in sheet._charts:
                if chart.title.tx.rich.p[0].r[0].t.startswith(title):
                    return [
                        (self._line(s.xVal or s.cat), self._line(s.yVal or s.val))
                        for s in chart.series
                    ]
        raise KeyError(title)

    def _line(self, source):
        reference = (source.numRef or source.strRef).f
        return [value for row in self.shown(*reference.split("!")) for value in row]
