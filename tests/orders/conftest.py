import csv
import io
from pathlib import Path

import pytest

from xl.cli import main

SET = [
    "--set=holding_rate=25%", "--set=setup_cost=40", "--set=fill_rate=95%", "--set=lead_time=14",
    "--whole-units",
]  # fmt: skip


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs a command on tables, by flag. Gives the exit status, the CSV's rows and the notes."""
    monkeypatch.chdir(tmp_path)

    def run(name, items, *flags, settings=SET, **files):
        Path("list.csv").write_text(items, encoding="utf-8")
        for flag, text in files.items():
            Path(f"{flag}.csv").write_text(text, encoding="utf-8")
        named = [f"--{flag.rstrip('2')}={flag}.csv" for flag in files]
        status = main([name, "list.csv", "-o", "-", *settings, *named, *flags])
        out, err = capsys.readouterr()
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run
