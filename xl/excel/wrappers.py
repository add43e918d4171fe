"""The add-in's worksheet functions and their help, generated from the one list."""

from xl.functions import FUNCTIONS
from xl.functions.spec import Function
from xl.vba import source

CATEGORY = "qrla"
_LONGEST_HELP = 255  # MacroOptions refuses more


def functions_module() -> str:
    return "Option Explicit\n" + "".join(map(_wrapper, FUNCTIONS.values()))


def help_module() -> str:
    """``DescribeFunctions(prefix)`` fills in the Function Wizard for one workbook's functions."""
    calls = "".join(f"    Describe{name} prefix\n" for name in FUNCTIONS)
    return f"""\
Option Explicit
Option Private Module

Public Sub DescribeFunctions(ByVal prefix As String)
{calls}End Sub
{"".join(map(_description, FUNCTIONS.values()))}"""


def _wrapper(function: Function) -> str:
    arguments = f"Array({source.argument_list(function)})"
    return f"""
{source.signature(function)}
    {function.name} = CallFunction("{function.name}", {arguments}, {source.explains(function)})
End Function
"""


def _description(function: Function) -> str:
    notes = "".join(
        f"    notes({place}) = {source.literal(argument.help[:_LONGEST_HELP])}\n"
        for place, argument in enumerate(function.arguments, 1)
    )
    return f"""
Private Sub Describe{function.name}(ByVal prefix As String)
    Dim notes(1 To {len(function.arguments)}) As String
{notes}\
    Application.MacroOptions Macro:=prefix & "{function.name}", Category:="{CATEGORY}", _
        ArgumentDescriptions:=notes, _
        Description:={source.literal(function.help[:_LONGEST_HELP])}
End Sub
"""
