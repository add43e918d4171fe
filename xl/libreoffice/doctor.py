"""What ``qrla doctor`` checks for LibreOffice."""

import tempfile
from collections.abc import Iterator
from math import isclose
from pathlib import Path

import openpyxl

from xl.checks import Check, Status
from xl.errors import UserError
from xl.functions import FUNCTIONS
from xl.libreoffice import package
from xl.libreoffice.install import listing
from xl.libreoffice.office import Office, find

_INSTALL = "Close LibreOffice and run: qrla install libreoffice"
_ITEM = (700, 15, 25, 300, 0.975, 21)


def checks() -> Iterator[Check]:
    """Only an extension that is installed can fail: many have LibreOffice and use Excel."""
    office = find()
    if office is None:
        yield Check(Status.NOTE, "LibreOffice was not found")
        return
    try:
        installed = listing(office)
    except UserError as error:
        installed = None
        yield Check(Status.NOTE, str(error))
    if obstacle := office.obstacle():
        yield Check(Status.FAIL if installed else Status.NOTE, *obstacle)
        return
    yield Check(Status.OK, f"LibreOffice {office.version()} is in {office.folder}")
    if installed is None:
        finding = "the LibreOffice extension is not installed for you"
        yield Check(Status.NOTE, finding, _INSTALL, installed=False)
    elif "is registered: no" in installed:
        yield Check(Status.FAIL, "the LibreOffice extension is switched off or damaged", _INSTALL)
    else:
        if package.fingerprint() in installed:
            finding = "the LibreOffice extension is installed and up to date"
            yield Check(Status.OK, finding, installed=True)
        else:
            finding = "the LibreOffice extension is from another qrla or another Python"
            yield Check(Status.FAIL, finding, _INSTALL)
        yield _try_a_formula(office)
        yield from (Check(Status.NOTE, warning) for warning in office.warnings())


def _try_a_formula(office: Office) -> Check:
    """Have LibreOffice itself calculate a workbook, in the user's own profile."""
    arguments = ",".join(map(str, _ITEM))
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "check.xlsx"), Path(folder, "out", "check.xlsx")
        book = openpyxl.Workbook()
        book.active.append([f"=QRLA_Q({arguments})", f"=QRLA_WHY({arguments})"])
        book.save(source)
        convert = "--headless", "--convert-to", "xlsx", "--outdir", str(target.parent), str(source)
        output = office.run("soffice", *convert).output.strip()
        if not target.exists():
            finding = f"LibreOffice did not calculate a test workbook. {output}".strip()
            return Check(Status.FAIL, finding, "Close LibreOffice and run: qrla doctor")
        quantity, why = next(openpyxl.load_workbook(target, data_only=True).active.values)
    [[expected]] = FUNCTIONS["QRLA_Q"](*_ITEM)
    if isinstance(quantity, float) and isinstance(expected, float) and isclose(quantity, expected):
        return Check(Status.OK, "=QRLA_Q(...) gives the right answer in LibreOffice")
    cause = "" if why == quantity else f": {why}"
    return Check(Status.FAIL, f"=QRLA_Q(...) gives {quantity} in LibreOffice{cause}", _INSTALL)
