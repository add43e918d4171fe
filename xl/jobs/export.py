"""Plan a list for an ERP system."""

from dataclasses import dataclass, field
from typing import NamedTuple

from qrla.planning.upload import Upload, Wishes, in_whole_units, make_upload
from xl.jobs.plan import Planned, Request, run_plan
from xl.jobs.sources import Sources
from xl.jobs.stock import SideFiles
from xl.read.items.reader import ItemList
from xl.read.items.table import Table
from xl.read.stock.carried import carried_columns
from xl.read.stock.table import Account, ask, readings


class Exported(NamedTuple):
    planned: Planned
    upload: Upload
    accounts: list[Account]  # of the system's own columns and the purchases
    notes: list[str]


@dataclass
class ExportJob:
    """Give ``also`` to whatever reads the list, and then ``run`` on what that read."""

    wishes: Wishes
    files: SideFiles = field(default_factory=SideFiles)
    _accounts: list[Account] = field(default_factory=list)

    def also(self, table: Table, items: ItemList) -> None:
        if table.key is None:
            raise ask(table.choice, "has no column of item codes", "item", "--column")
        self.files.prepare(table, items)
        if carried := carried_columns(table):
            self.wishes = self.wishes._replace(carried=carried)
            read = readings(table.sheet, table.choice.qualifiers(*carried))
            self._accounts = [Account(table.sheet.title, read, [])]

    def run(self, sources: Sources, request: Request) -> Exported:
        purchases = self.files.read_purchases(sources.items)
        notes = self.files.measure_lead_times(sources.items, purchases)
        in_whole_units(sources.items)
        planned = run_plan(sources, request)
        wishes = self.wishes._replace(extra_lead_time=self.files.extra_lead_time)
        upload = make_upload(planned.plan, wishes, self.files.today)
        accounts = [*self._accounts, *(one.account for one in purchases)]
        return Exported(planned, upload, accounts, notes + upload.notes)
