"""A sensitivity run as a file of its own."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from qrla.arrays import Column
from qrla.fields.model import INPUTS, RESULTS, TABLE_1
from qrla.model.analysis import Sweep
from xl.cells import column_letters
from xl.progress import Progress
from xl.write import style
from xl.write.charts import policy_charts
from xl.write.sheet import Book


def as_columns(sweep: Sweep) -> dict[str, Column]:
    """Table 1's layout, with the results' names."""
    table = np.array([getattr(sweep.policy, name) for name in TABLE_1])
    return {sweep.field.name: list(TABLE_1)} | dict(
        zip(map(repr, sweep.values), table.T, strict=True)
    )


def write_report(
    sweep: Sweep, inputs: Mapping[str, float], source: str, path: Path, progress: Progress
) -> None:
    book = Book(["Sensitivity"], title="Sensitivity")
    page, field = book.pages["Sensitivity"], sweep.field
    page.begin(
        "Sensitivity",
        f"The item in {source}, as {field.label.lower()} changes.",
        (1.5, 44, *[11] * max(9, len(sweep.values))),
    )
    page.put("B4", field.heading, style.GROUP)
    last = column_letters(1 + len(sweep.values))
    rows = {}
    for row, name in enumerate((field.name, *TABLE_1), 4):
        values, look = sweep.values, style.VARIED
        if name in TABLE_1:
            values, look = getattr(sweep.policy, name).tolist(), style.result(name)
            page.put(f"B{row}", style.result_label(name), style.LABEL)
        for column, value in enumerate(values, 2):
            page.at(row - 1, column, value, look)
        rows[name] = page.ref(f"C{row}:{last}{row}")
    cost, policy = policy_charts(book, rows, field)
    page.chart("B14:D28", cost, RESULTS["annual_cost"].label, legend=False)
    page.chart("E14:K28", policy, "Policy")

    page.band("B30:C30", "The other inputs", style.GROUP)
    fixed = {name: value for name, value in inputs.items() if value == value and name != field.name}
    for row, (name, value) in enumerate(fixed.items(), 31):
        yes_no = INPUTS[name].measure == "yes_no"
        page.put(f"B{row}", INPUTS[name].heading, style.LABEL)
        page.put(f"C{row}", ("yes" if value else "no") if yes_no else value, style.VALUE)
    page.sheet.fit_to_pages(1, 1)
    book.save(path, progress)
