"""Run the real LibreOffice in a profile of its own."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from xl.errors import UserError
from xl.libreoffice.office import find_usable

try:
    SOFFICE, _REASON = str(find_usable().program("soffice")), ""
except UserError as error:
    SOFFICE, _REASON = None, f"{error} (on Debian, run .ci/system-packages)"

# In CI nothing skips, so a missing LibreOffice fails there.
needs_libreoffice = pytest.mark.skipif(
    SOFFICE is None and os.environ.get("CI") != "true", reason=_REASON
)

# LibreOffice trusts the values saved in a file unless it is told otherwise.
_SETTINGS = """\
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>
"""


def recalculate(source: Path, target: Path) -> None:
    """Calculate every formula of a workbook afresh, and save it as .xlsx."""
    assert SOFFICE, _REASON
    with tempfile.TemporaryDirectory() as scratch:
        profile = Path(scratch, "profile")
        (profile / "user").mkdir(parents=True)
        (profile / "user/registrymodifications.xcu").write_text(_SETTINGS)
        command = [SOFFICE, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
        command += ["--convert-to", "xlsx", "--outdir", scratch, str(source)]
        subprocess.run(command, check=True, capture_output=True, timeout=300)
        shutil.move(Path(scratch, f"{source.stem}.xlsx"), target)
