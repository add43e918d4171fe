"""A workbook's tables together with what the planner has said about them."""

from dataclasses import replace
from datetime import date
from functools import cached_property

from xl.errors import UserError
from xl.host import Host
from xl.jobs import invented
from xl.jobs.workbook.store import Store
from xl.read.sales.assembly import assemble
from xl.read.sales.figures import Figures
from xl.read.sales.options import Options
from xl.read.sales.reader import LAYOUTS, figures_on
from xl.read.sales.record import Record
from xl.read.workbook.choices import FILE_CHOICES, FileChoices, read_columns, read_file_choices
from xl.read.workbook.kinds import HISTORY, Kind
from xl.read.workbook.marks import Content
from xl.read.workbook.settings import Settings, read_settings
from xl.read.workbook.titles import Titled, titled


class Tables:
    def __init__(self, host: Host, store: Store, flags: Options | None = None) -> None:
        self.host, self.store, self.flags = host, store, flags or Options()
        self.said = read_columns(host)
        self._files = host.read(FILE_CHOICES)
        self._titled: dict[Kind, Titled | None] = {}

    def __getitem__(self, kind: Kind) -> Titled | None:
        """None if its sheet is empty."""
        if kind not in self._titled:
            sheet, mark = self.store.sheet(kind), self.file(kind).decimal
            table = titled(kind, replace(sheet, decimal=mark), self.said) if sheet else None
            self._titled[kind] = table
        return self._titled[kind]

    def file(self, kind: Kind) -> FileChoices:
        own, flags = read_file_choices(self._files, kind), self.flags
        return own._replace(
            decimal=flags.decimal or own.decimal, date_order=flags.date_order or own.date_order
        )

    @cached_property
    def settings(self) -> Settings:
        return read_settings(self.host)

    @cached_property
    def today(self) -> date:
        example = self.store.holding(Content.EXAMPLE)
        return self.settings.today or (invented.TODAY if example else date.today())

    @cached_property
    def general(self) -> Options:
        """For any history, and not only the one on the sheet."""
        its, flags = self.settings, self.flags
        return replace(
            flags,
            period=flags.period or its.period,
            blanks_are_zero=flags.blanks_are_zero or its.blanks_are_zero,
            calibrate=flags.calibrate and its.calibrate,
        )

    @cached_property
    def options(self) -> Options:
        history = self[HISTORY]
        options = replace(self.general, date_order=self.file(HISTORY).date_order)
        return history.sales_options(options) if history else options

    @cached_property
    def figures(self) -> Figures | None:
        if not (history := self[HISTORY]):
            return None
        if not (figures := figures_on(history.sheet, self.options)):
            raise UserError(f"{history.sheet.title} has no periods of sales. {LAYOUTS}")
        return figures

    @cached_property
    def record(self) -> Record | None:
        return assemble(self.figures, self.options) if self.figures else None
