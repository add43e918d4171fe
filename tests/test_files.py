import errno
import signal
import subprocess
import sys

import pytest

from xl.errors import UserError
from xl.files import replacing


@pytest.mark.parametrize(
    ("failure", "raised", "words"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), UserError, "No space left"),
        (PermissionError(), UserError, "open in Excel"),
        (KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, failure, raised, words):
    path = tmp_path / "plan.csv"
    path.write_text("old")
    with pytest.raises(raised, match=words), replacing(path, overwrite=True) as temporary:
        temporary.write_text("half")
        raise failure
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]


def test_a_file_that_appears_meanwhile_is_not_replaced(tmp_path):
    path = tmp_path / "plan.csv"
    with (
        pytest.raises(UserError, match="already exists"),
        replacing(path, overwrite=False) as temporary,
    ):
        temporary.write_text("ours")
        path.write_text("theirs")
    assert path.read_text() == "theirs"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process without a signal")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_run_that_is_told_to_end_leaves_no_temporary_file(tmp_path, name):
    script = f"""
import pathlib, signal, sys
from xl.files import replacing
signal.signal(signal.{name}, signal.SIG_DFL)
with replacing(pathlib.Path(sys.argv[1]), overwrite=True) as temporary:
    temporary.write_text("half")
    signal.raise_signal(signal.{name})
"""
    path = tmp_path / "plan.csv"
    path.write_text("old")
    ended = subprocess.run([sys.executable, "-c", script, path], check=False)
    assert ended.returncode == 128 + getattr(signal, name)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "old")]
