"""The buttons that put the invented example into a workbook, and take it out."""

from xl import names
from xl.cells import Grid
from xl.errors import UserError
from xl.host import Host
from xl.jobs import invented
from xl.jobs.workbook import is_format_2
from xl.jobs.workbook.store import Store
from xl.jobs.workbook.survey import Survey
from xl.jobs.workbook.tables import Tables
from xl.read.workbook.choices import HEADER, read_columns
from xl.read.workbook.kinds import KINDS, Kind
from xl.read.workbook.marks import Content


def check_week(host: Host) -> None:
    if not is_format_2(host):
        raise UserError(
            "This needs a planner workbook with a Week sheet. Get one from New planner workbook, "
            'or from "qrla template". Its Import buttons can read the sheets of an older one.'
        )


def load_example(host: Host) -> str:
    check_week(host)
    store = Store(host)
    if own := store.holding(Content.OWN, Content.MIXED):
        question = (
            f"The example would replace your data on the {store.sheet_names(own)}, and your plan. "
            "To keep them, choose No and open a new planner workbook.\n\nReplace them?"
        )
        if not host.confirm(question):
            return ""
    _forget(host)
    tables = invented.tables()
    for kind in KINDS:
        if kind.table in tables:
            store.put_example(kind, tables[kind.table])
        elif kind in own or store.origins[kind].path:
            store.clear(kind)
    _describe(host, store)
    return ""


def clear_example(host: Host) -> str:
    check_week(host)
    store = Store(host)
    example, mixed = store.holding(Content.EXAMPLE), store.holding(Content.MIXED)
    if mixed and not host.confirm(
        f"On the {store.sheet_names(mixed)}, your data and the example are mixed, and cannot be "
        "told apart. You will have to import or paste yours again.\n\nDelete both there?"
    ):
        return ""
    cleared = remove_example(host, store, example + mixed)
    _describe(host, store)
    return "" if cleared else "The example is not in this workbook, so nothing was cleared."


def remove_example(host: Host, store: Store, kinds: list[Kind]) -> bool:
    """With it go its plan, even if its rows were deleted by hand, and its columns' choices."""
    flag = host.read(names.EXAMPLE)
    if not (kinds or (flag and flag.rows[0][0])):
        return False
    for kind in kinds:
        store.clear(kind)
    _forget(host)
    kept: Grid = [
        [said.kind.label, said.letter, said.title, None, None, said.change, said.keep]
        for said in read_columns(host)
        if said.kind not in kinds
    ]
    host.write(names.COLUMNS, [list(HEADER), *kept])
    return True


def _forget(host: Host) -> None:
    from xl.actions.week import forget

    forget(host)


def _describe(host: Host, store: Store) -> None:
    store.update_labels()
    Survey(Tables(host, store)).write()
