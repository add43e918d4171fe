import csv
import io
from typing import NamedTuple

import pytest

from xl.cli import main

SETTINGS = ("fill_rate=95%", "setup_cost=40", "holding_cost=2", "lead_time=14")


class Run(NamedTuple):
    status: int
    rows: list
    said: str

    def by_key(self, column):
        def key(row):
            return f"{row['item']}@{row['location']}" if row.get("location") else row["item"]

        assert len(set(map(key, self.rows))) == len(self.rows), self.said
        return {key(row): row[column] for row in self.rows}

    @property
    def demand(self):
        assert self.status < 2, self.said
        return {key: x and round(float(x), 6) for key, x in self.by_key("demand").items()}


@pytest.fixture
def plan(tmp_path, monkeypatch, capsys):
    """The command on a history and perhaps a list, each given as its lines."""
    monkeypatch.chdir(tmp_path)

    def plan(sales, *flags, items=None, settings=SETTINGS, command="plan"):
        (tmp_path / "sales.csv").write_text("\n".join(sales) + "\n", encoding="utf-8")
        words = [command, "--history", "sales.csv", *flags, *(f"--set={s}" for s in settings)]
        if items:
            (tmp_path / "items.csv").write_text("\n".join(items) + "\n", encoding="utf-8")
            words.insert(1, "items.csv")
        status = main([*words, "-o", "-"])
        out, err = capsys.readouterr()
        return Run(status, list(csv.DictReader(io.StringIO(out))), err)

    return plan
