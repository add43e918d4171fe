"""Redraw docs/pictures from the product's own files. Needs LibreOffice and Poppler."""

import subprocess
import tempfile
from pathlib import Path
from unittest.mock import patch

from xl import paper
from xl.cli import main as qrla
from xl.template.build import template_bytes

DOCS = Path(__file__).parent
EXAMPLES = DOCS.parent / "templates"

# The item of guide.md.
MOTOR = {
    "demand": 260,
    "sigma": 2.8,
    "holding_cost": 42,
    "setup_cost": 120,
    "fill_rate": 0.95,
    "lead_time": 56,
    "expedite_cost": 400,
    "expedite_exponent": 2,
    "min_lead_time": 14,
    "delta": 0.00099,
    "gamma": 0.1,
    "min_setup_cost": 60,
    "whole_units": "yes",
}


def draw(workbook: Path, page: int, name: str, height: int = 860) -> None:
    """Save the top of one printed page."""
    folder = workbook.parent
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "pdf",
        "--outdir",
        folder,
        workbook,
    ]
    subprocess.run(convert, check=True, capture_output=True)
    crop = f"-png -singlefile -r 112 -f {page} -l {page} -x 30 -y 30 -W 1260 -H {height - 30}"
    target = DOCS / "pictures" / name
    subprocess.run(["pdftoppm", *crop.split(), workbook.with_suffix(".pdf"), target], check=True)


def main(folder: Path) -> None:
    draw_from = folder / "planner.xlsm"
    draw_from.write_bytes(template_bytes(False))
    draw(draw_from, 1, "parameters")
    template_bytes.cache_clear()
    with patch.dict(paper.CELLS, MOTOR):
        draw_from.write_bytes(template_bytes(False))
    draw(draw_from, 1, "motor")
    draw(draw_from, 4, "tornado", height=620)

    items, history = str(EXAMPLES / "items.csv"), str(EXAMPLES / "history.csv")
    for command, flags in (("plan", ["--whole-units"]), ("backtest", ["--history", history])):
        report = folder / f"{command}.xlsx"
        qrla([command, items, "-o", str(report), *flags])
        draw(report, 1, command)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
