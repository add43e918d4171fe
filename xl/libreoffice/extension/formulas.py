"""Take apart a formula as LibreOffice's API spells it: in English, with ";" between arguments."""

from __future__ import annotations

import re

# Text, quoted sheet names and table columns may hold any of the other signs.
_TOKEN = re.compile(r"""
    "[^"]*" | '[^']*' | \[(?:'.|[^]['])*\]
    | (?P<function>[\w.]*)\(
    | [\w.]+ | [][{});]
""", re.VERBOSE)  # fmt: skip

_SHEET = r"(?:\$?('(?:[^']|'')+'|\w+)\.)?"
_CELL = re.compile(_SHEET + r"\$?([A-Z]{1,3})\$?(\d+)")
_NAME = re.compile(_SHEET + r"([^\W\d][\w.]*)")
_HEADING = r"(?:'.|[^]['])*"
_TABLE_CELL = re.compile(
    rf"([\w.]+)\[(?:\[#This Row\];\[({_HEADING})\]|(?:\[{_HEADING}\]|'.|[^]['])*)\]"
)


def calls(formula: str) -> list[tuple[str, list[str]]]:
    """Each function call's name and arguments, the inner ones first. A bare bracket has no name."""
    found: list[tuple[str, list[str]]] = []
    open_calls: list[tuple[str | None, list[int]]] = []
    for token in _TOKEN.finditer(formula):
        if token["function"] is not None or token[0] in "[{":
            open_calls.append((token["function"], [token.end()]))
        elif token[0] in ";)]}" and open_calls:
            open_calls[-1][1].append(token.end())
            if token[0] != ";":
                name, cuts = open_calls.pop()
                arguments = [formula[cuts[i] : end - 1].strip() for i, end in enumerate(cuts[1:])]
                if name is not None:
                    found.append((name.rpartition(".")[2].upper(), arguments))
    return found


def outermost_call(expression: str) -> tuple[str, list[str]] | None:
    """The call that makes up a whole expression, if one does."""
    depth = 0
    for token in _TOKEN.finditer(expression):
        if depth == 0 and (token.start() > 0 or token["function"] is None):
            return None
        depth += (token["function"] is not None) - (token[0] == ")")
    return calls(expression)[-1] if expression.endswith(")") else None


def cell_address(expression: str) -> tuple[str | None, int, int] | None:
    """The sheet, if one is named, column and row of a reference to one cell, counted from 0."""
    match = _CELL.fullmatch(expression)
    if match is None:
        return None
    sheet, letters, row = match.groups()
    column = 0
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return _unquoted(sheet), column - 1, int(row) - 1


def defined_name(expression: str) -> tuple[str | None, str] | None:
    """The sheet, if one is named, and the name."""
    match = _NAME.fullmatch(expression)
    return (_unquoted(match[1]), match[2]) if match else None


def table_cell(expression: str) -> tuple[str, str] | None:
    """The table and heading of Table[@heading]; no heading for any other part of a table."""
    match = _TABLE_CELL.fullmatch(expression)
    return (match[1], re.sub("'(.)", r"\1", match[2] or "")) if match else None


def _unquoted(sheet: str | None) -> str | None:
    return sheet[1:-1].replace("''", "'") if sheet and sheet[0] == "'" else sheet
