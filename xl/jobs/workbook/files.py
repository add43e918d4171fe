"""The sheet of a file that an import takes: the one that the command would read."""

from contextlib import suppress
from pathlib import Path

from xl.cells import is_blank
from xl.errors import UserError
from xl.progress import Progress
from xl.read.files.sources import read_sheets, sheet_of
from xl.read.items.known import STOCK_COLUMNS
from xl.read.items.reader import best_header
from xl.read.offers.columns import find_offers
from xl.read.sales.options import Options
from xl.read.sales.reader import figures_on
from xl.read.sheet import Sheet
from xl.read.stock import table
from xl.read.stock.purchases import PURCHASE_COLUMNS
from xl.read.workbook import kinds
from xl.read.workbook.choices import FileChoices
from xl.read.workbook.kinds import Kind


def read_table(path: Path, kind: Kind, choices: FileChoices, progress: Progress) -> Sheet:
    name = choices.sheet or sheet_of(path, kind.table)
    found = read_sheets(path, name, encoding=choices.encoding or None, progress=progress)
    sheets = [s for s in found if not all(is_blank(cell) for row in s.rows for cell in row)]
    if not sheets:
        raise UserError(f"{path.name} is empty: export it again")
    if len(sheets) == 1:
        return sheets[0]
    with suppress(UserError):
        title = _title_of_best(sheets, kind)
        return next(sheet for sheet in sheets if sheet.title == title)
    lead = f"{path.name}, sheet "
    tabs = ", ".join(f'"{sheet.title.removeprefix(lead)}"' for sheet in sheets)
    raise UserError(
        f"{path.name} has the sheets {tabs}. Say which holds the {kind.what} in --sheet"
    )


def _title_of_best(sheets: list[Sheet], kind: Kind) -> str:
    if kind == kinds.ITEMS:
        return best_header(sheets, {}).sheet.title
    if kind == kinds.QUOTES:
        return find_offers(sheets).sheet.title
    if kind != kinds.HISTORY:
        fields = STOCK_COLUMNS if kind == kinds.STOCKS else PURCHASE_COLUMNS
        return table.best_header(sheets, fields, {}).sheet.title
    sure, doubtful = [], []
    for sheet in sheets:
        try:
            sure += [sheet.title] if figures_on(sheet, Options()) else []
        except UserError:  # a history, with a question that the Columns sheet can settle
            doubtful.append(sheet.title)
    if len(titles := sure or doubtful) != 1:
        raise UserError("no one sheet holds the history")
    return titles[0]
