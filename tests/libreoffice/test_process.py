"""The child process: it restarts, nothing hangs, and nothing is left running."""

import os
import signal
import sys
import time
from pathlib import Path

import pytest

from tests.libreoffice.running import Calc, fresh_installation
from tests.office import needs_libreoffice
from xl.checks import Status
from xl.libreoffice import doctor
from xl.libreoffice.extension import child as child_module
from xl.libreoffice.extension.child import Child, Unavailable

FORMULA = "=QRLA_R(730,0,25,300,0.975,A1)"
REQUEST = {"function": "QRLA_R", "arguments": [730, 0, 25, 300, 0.975, 21], "doubtful": []}
ANSWER = [[pytest.approx(42)]]

needs_signals = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture
def child():
    child = Child(sys.executable)
    yield child
    child.stop()


def stand_in(folder, script):
    """A "Python" that is a shell script."""
    path = folder / "python"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def test_it_ignores_libreoffices_python_and_the_workbooks_folder(child, monkeypatch, tmp_path):
    (tmp_path / "numpy.py").write_text("raise SystemExit")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONHOME", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert child.ask(REQUEST) == ANSWER


def test_a_function_that_this_qrla_lacks_does_not_end_it(child):
    assert child.ask(REQUEST | {"function": "QRLA_LATER"}) == [[{"error": "#VALUE!"}]]
    process = child._process
    assert child.ask(REQUEST) == ANSWER
    assert child._process is process


@needs_signals
def test_a_stuck_process_is_stopped_and_later_replaced(child, monkeypatch):
    monkeypatch.setattr(child_module, "PAUSE_SECONDS", 3600)
    child.ask(REQUEST)
    stuck = child._process
    stuck.send_signal(signal.SIGSTOP)
    more_than_a_pipe_holds = REQUEST | {"arguments": [[[730.0]] * 100_000]}
    with pytest.raises(Unavailable, match=r"no answer within 0\.2 seconds"):
        child.ask(more_than_a_pipe_holds, seconds=0.2)
    assert stuck.poll() is not None
    with pytest.raises(Unavailable):  # the other cells do not each wait their turn
        child.ask(REQUEST)
    assert child._process is None
    child._paused_until = 0
    assert child.ask(REQUEST) == ANSWER


@needs_signals
def test_why_python_ended_is_reported(tmp_path):
    child = Child(stand_in(tmp_path, "echo 'No module named numpy' >&2"))
    with pytest.raises(Unavailable, match=r"No module named numpy.*qrla doctor"):
        child.ask(REQUEST)


@needs_signals
def test_what_a_site_prints_at_start_up_is_passed_over(tmp_path):
    child = Child(stand_in(tmp_path, f'printf "Welcome\\nto"; exec "{sys.executable}" "$@"'))
    try:
        assert child.ask(REQUEST, seconds=30) == ANSWER
    finally:
        child.stop()


def test_it_exits_in_the_middle_of_an_action_when_libreoffice_goes(child):
    def go(_):
        child._process.stdin.close()
        raise SystemExit(child._process.wait(30))

    with pytest.raises(SystemExit, match="0"):
        child.ask({"action": "run_sensitivity"}, serve=go)


@needs_libreoffice
def test_after_a_crash_the_next_call_starts_python_again(calc):
    calc.type("A1", 21)
    calc.type("B1", FORMULA)
    assert calc.values("B1") == ANSWER
    (first,) = calc.servers()
    os.kill(first, signal.SIGKILL)
    calc.type("A1", 10)
    assert calc.value("B1") == pytest.approx(20)
    calc.choose("Help")
    (second,) = calc.servers()  # the action's own has ended
    assert second != first


@pytest.fixture(scope="module")
def installed_again(tmp_path_factory):
    """A profile serves one LibreOffice at a time."""
    return fresh_installation(tmp_path_factory.mktemp("second"))


@needs_libreoffice
@pytest.mark.parametrize("ending", ["quit", "crash"])
def test_nothing_is_left_running(installed_again, ending):
    with Calc(installed_again) as calc:
        calc.open()
        calc.type("B1", FORMULA)
        calc.value("B1")
        (server,) = calc.servers()
        if ending == "quit":
            calc.quit()
        else:
            status = Path(f"/proc/{server}/status").read_text()
            os.kill(int(status.partition("PPid:")[2].split()[0]), signal.SIGKILL)
        assert eventually(lambda: calc.process.poll() is not None and not calc.servers())


@needs_libreoffice
def test_when_python_has_gone_cells_menu_and_doctor_say_so(tmp_path, monkeypatch):
    python = stand_in(tmp_path, f'exec "{sys.executable}" "$@"')
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", python)
        patch.setattr(sys, "prefix", str(tmp_path))
        environment = fresh_installation(tmp_path)
    Path(python).unlink()
    for variable, value in environment.items():
        monkeypatch.setenv(variable, value)
    stale, broken = (c.finding for c in doctor.checks() if c.status is Status.FAIL)
    assert "another Python" in stale
    assert f"cannot start {python}" in broken
    with Calc(environment) as calc:
        calc.open()
        calc.type("B1", FORMULA)
        calc.type("B2", FORMULA.replace("QRLA_R", "QRLA_WHY"))
        assert calc.value("B1") == "#N/A"
        for message in calc.value("B2"), *calc.choose("Check installation"):
            assert python in message
            assert "qrla install libreoffice" in message
