"""The VBA in the built files, read without running it."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyopenvba.interpreter import Interpreter
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_office_file

from tests.excel.conftest import INTERPRETER
from tests.excel.simulation import vba_of
from xl.errors import UserError
from xl.excel import addin, bridge
from xl.functions import FUNCTIONS
from xl.vba import forwarders, project, source


def findings(path, win64=True):
    constants = {"VBA7": True, "Win32": True, "Win64": win64, "Mac": False}
    environment = ConditionalCompilationEnvironment(compiler_constants=constants)
    return {
        (module, problem.code)
        for module, problems in analyze_office_file(
            path, conditional_compilation=environment
        ).items()
        for problem in problems
        if problem.severity.value in (["error"] if module == "xlwings" else ["error", "warning"])
    }


@pytest.mark.parametrize("win64", [True, False])
def test_the_analyser_finds_nothing_in_the_addin(xlam, win64):
    assert findings(xlam, win64) == set()


def test_the_analyser_finds_only_the_intended_in_the_template(template):
    assert findings(template) == {("QrlaForwarders", "option-explicit-missing")}


def test_the_analyser_finds_planted_faults(tmp_path):
    modules = {
        "Misspelt": "Option Explicit\nSub A()\nRefresh2 1\nEnd Sub\n",
        "TooFew": "Option Explicit\nSub B(x As Long)\nB\nEnd Sub\n",
        "NoMember": "Option Explicit\nSub C(s As Worksheet)\ns.UsedRange.Rou = 1\nEnd Sub\n",
    }
    addin.write(project.addin_parts(modules), tmp_path / "faulty.xlam")
    assert {module for module, _ in findings(tmp_path / "faulty.xlam")} == set(modules)


def test_the_source_keeps_within_what_the_editor_accepts(xlam, template):
    for name, code in (vba_of(xlam) | vba_of(template)).items():
        assert code.isascii() and len(name) <= 31
        assert "\n" not in code.replace("\r\n", "")
        assert max(map(len, code.splitlines())) <= 1023
        assert not re.search(r"(.* _\r\n){25}", code), "too many line continuations"


def test_planners_see_no_function_of_the_addin_but_the_listed_ones(xlam):
    modules = [code for code in vba_of(xlam).values() if "Option Private Module" not in code]
    assert re.findall(r"^(?:Public )?Function (\w+)", "".join(modules), re.M) == list(FUNCTIONS)


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_the_function_wizard_can_show_all_of_it(function):
    assert all(0 < len(part.help) <= 255 for part in (function, *function.arguments))
    assert len(function.arguments) <= 30  # all that Application.Run can forward
    # Past this, the wizard loses the arguments (as xlwings users report).
    assert sum(len(argument.name) + 1 for argument in function.arguments) <= 254


@settings(max_examples=50, deadline=None, derandomize=True)
@given(st.text(max_size=60))
def test_a_literal_gives_back_any_text(text):
    vba = Interpreter()
    vba.add_module(f"Function F()\nF = {source.literal(text)}\nEnd Function")
    units = vba.run("F").encode("utf-16", "surrogatepass")
    assert units.decode("utf-16") == text


def test_the_longest_path_in_another_script_fits_vbas_limits():
    lines = source.literal("李" * 260).splitlines()
    assert len(lines) <= 25 and max(map(len, lines)) < 900


def test_builds_repeat_byte_for_byte(xlam, tmp_path):
    addin.write(addin.build(INTERPRETER), tmp_path / "again.xlam")
    assert (tmp_path / "again.xlam").read_bytes() == xlam.read_bytes()
    assert forwarders.vba_project(["One", "Two"]) == forwarders.vba_project(["One", "Two"])


def test_the_bridge_is_the_installed_versions(xlam):
    import xlwings

    code = vba_of(xlam)["xlwings"]
    assert f"xlwings64-{xlwings.__version__}.dll" in code and "BSD 3-clause" in code
    assert 'PROJECT_NAME As String = "qrla"' in code


def test_a_bridge_that_has_changed_is_refused(monkeypatch):
    monkeypatch.setattr("pathlib.Path.read_text", lambda *a, **k: "Name: xlwings\nVersion: 9\n")
    with pytest.raises(UserError, match="not a version that this qrla knows"):
        bridge.source()
