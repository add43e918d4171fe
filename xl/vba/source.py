"""Write VBA source text. It is kept to ASCII, which reads the same under every code page."""

import re
from importlib.resources import files
from string import Template

from xl.functions.spec import Function

_PIECE = re.compile(r"[ -~]{1,200}|[^ -~]")
_LINE = 500  # break after this: VBA allows 1,023 characters a line


def module(name: str, **values: str) -> str:
    """A module of this folder, with each ``$placeholder`` filled in."""
    text = files("xl.vba").joinpath(name).read_text(encoding="ascii")
    return Template(text).substitute(values)


def literal(text: str) -> str:
    """A VBA expression that gives exactly this text."""
    lines = [""]
    for piece in _PIECE.findall(text) or [""]:
        if len(lines[-1]) > _LINE:
            lines.append("")
        lines[-1] += (" & " if lines[-1] else "") + _expression(piece)
    return " & _\n        ".join(lines)


def _expression(piece: str) -> str:
    if piece.isascii() and piece.isprintable():
        return '"' + piece.replace('"', '""') + '"'
    units = memoryview(piece.encode("utf-16", "surrogatepass")).cast("H")[1:]
    return " & ".join(f"ChrW({unit})" for unit in units)


def signature(function: Function) -> str:
    """Every argument is optional to VBA, so that Python can say which one is missing."""
    parameters = (f"Optional {argument.name}" for argument in function.arguments)
    return f"Public Function {function.name}({', '.join(parameters)})"


def explains(function: Function) -> bool:
    """Whether this is the function that tells in words why the others show an error."""
    return function.name == "QRLA_WHY"


def argument_list(function: Function) -> str:
    return ", ".join(argument.name for argument in function.arguments)
