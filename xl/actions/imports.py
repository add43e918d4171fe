"""The buttons that bring a planner's files into the workbook."""

from functools import partial
from pathlib import Path

from qrla import InputError
from xl import names
from xl.actions.example import check_week, remove_example
from xl.errors import UserError
from xl.host import Host
from xl.jobs.workbook.files import read_table
from xl.jobs.workbook.store import Store
from xl.jobs.workbook.survey import Survey
from xl.jobs.workbook.tables import Tables
from xl.read.files.sources import no_collection
from xl.read.sheet import Sheet
from xl.read.workbook import kinds, marks
from xl.read.workbook.choices import FILE_CHOICES, read_file_choices
from xl.read.workbook.kinds import Kind
from xl.read.workbook.marks import Content
from xl.read.workbook.wording import Wording

_READING, _WRITING = 0.4, 0.8  # how much is done after each


def _import(kind: Kind, host: Host) -> str:
    check_week(host)
    path = host.choose_file(f"{kind.button}: choose the file")
    return _take(host, Store(host), {kind: path}) if path else ""


import_items = partial(_import, kinds.ITEMS)
import_history = partial(_import, kinds.HISTORY)
import_stock = partial(_import, kinds.STOCKS)
import_purchases = partial(_import, kinds.PURCHASES)
import_quotes = partial(_import, kinds.QUOTES)


def refresh(host: Host) -> str:
    """All the files or none, so that this week's stock never stands beside last week's orders."""
    from xl.actions.week import plan_week

    check_week(host)
    store = Store(host)
    origins = {kind: origin for kind, origin in store.origins.items() if origin.path}
    if not origins:
        raise UserError("There is no file to read again: use the Import buttons first.")
    # Even to look for a file can send the user's name to the server that its path names.
    if foreign := [origin.path for origin in origins.values() if not origin.chosen_here]:
        listed = "\n".join(map(_in_full, foreign))
        if not host.confirm(
            f"These files were chosen on another computer, or by someone else:\n\n{listed}\n\n"
            "Read them into this workbook? If you do not know them, choose No and use the Import "
            "buttons."
        ):
            return ""
    paths = {kind: Path(origin.path) for kind, origin in origins.items()}
    if gone := [
        f'{path} is not there any more. Click "{kind.button}" to choose it anew.'
        for kind, path in paths.items()
        if not _is_there(path)
    ]:
        raise UserError("\n".join([*gone, "Nothing was changed."]))
    if questions := _take(host, store, paths):
        return questions
    return plan_week(host)


def read_columns(host: Host) -> str:
    """For a table that was pasted, and to see what a choice does."""
    check_week(host)
    store = Store(host)
    store.check_unmixed()
    questions = _survey(host, store)
    host.show(names.COLUMNS)
    return "\n\n".join(Wording(host, kind)(text) for kind, text in questions.items())


@no_collection()
def _take(host: Host, store: Store, paths: dict[Kind, Path]) -> str:
    """Gives the questions that the files raise; as a rule there are none."""
    sheets = {}
    for number, (kind, path) in enumerate(paths.items()):
        share = _READING / len(paths)
        sheets[kind] = _read(host, kind, path, number * share, share)
    host.progress("clearing the old data", _READING)
    replaced = [kind for kind in store.holding(Content.MIXED) if kind in paths]
    remove_example(host, store, store.holding(Content.EXAMPLE) + replaced)
    for kind, sheet in sheets.items():
        host.progress(f"writing the {len(sheet.rows):,} rows of {paths[kind].name}", _READING)
        store.put_file(kind, sheet, paths[kind])
    host.progress("reading the columns", _WRITING)
    questions = {kind: text for kind, text in _survey(host, store).items() if kind in paths}
    if questions:
        host.show(names.COLUMNS)
    return "\n\n".join(
        f"{paths[kind].name} is imported, but cannot be used yet.\n{Wording(host, kind)(text)}"
        for kind, text in questions.items()
    )


def _read(host: Host, kind: Kind, path: Path, start: float, share: float) -> Sheet:
    def progress(stage: str, done: float) -> None:
        host.progress(stage, start + share * done)

    progress(f"reading {path.name}", 0)
    try:
        sheet = read_table(path, kind, read_file_choices(host.read(FILE_CHOICES), kind), progress)
    except (UserError, InputError) as error:
        raise UserError(Wording(host, kind)(str(error))) from None
    if marks.content(sheet.rows) is not Content.OWN:
        raise UserError(
            f'{path.name} holds rows of the invented example, marked "{marks.MARK}": delete them '
            f'and the column "{marks.TITLE}", or click Load example'
        )
    return sheet


def _survey(host: Host, store: Store) -> dict[Kind, str]:
    store.update_labels()
    survey = Survey(Tables(host, store))
    survey.write()
    return survey.questions


def _is_there(path: Path) -> bool:
    try:
        return path.is_absolute() and path.is_file()
    except (OSError, ValueError):
        return False


def _in_full(path: str) -> str:
    """Line breaks and invisible marks could make one path look like another."""
    return "".join(letter if letter.isprintable() else "?" for letter in path)
