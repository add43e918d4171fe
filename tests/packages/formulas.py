"""What Excel demands of a formula as it is stored. Each check yields what is wrong."""

import re

import formualizer
from openpyxl.utils import FORMULAE
from xlsxwriter.worksheet import Worksheet

from xl.functions import FUNCTIONS
from xl.template.engine import BUTTONS_WORK

_TEXT = re.compile(r'"(?:[^"]|"")*"')
_SHEET = re.compile(r"('(?:[^']|'')+'|[\w.]+)!")
_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:NULL|DIV/0|VALUE|NUM)!)")
_LINES = re.compile(r"\$?\b[A-Z]{1,3}:\$?[A-Z]{1,3}\b(?!\$?\d)")
_WORD = re.compile(r"(?<![\w.$])([^\W\d][\w.]*)(?![\w.$\[])(\()?")
_CELL = re.compile(r"([A-Z]|[A-W]?[A-Z]{2}|X[A-E][A-Z]|XF[A-D])\d+|R\d*(C\d*)?|C\d*", re.IGNORECASE)
_BINDER = re.compile(r"_xlfn\.(LAMBDA|LET)\(")


def looks_like_a_cell(name):
    return bool(_CELL.fullmatch(name))


def faults(formula, names, sheets):
    """``names`` and ``sheets`` are those of the workbook, in lower case."""
    if len(formula) > 8192:
        yield "formula is too long"
    if any(len(text[1:-1].replace('""', '"')) > 255 for text in _TEXT.findall(formula)):
        yield "text in a formula is too long"
    code = _ERROR.sub("0", _TEXT.sub('""', formula))
    for sheet in _SHEET.findall(code):
        if sheet.strip("'").replace("''", "'").lower() not in sheets:
            yield f"no sheet {sheet}"
    try:
        formualizer.parse(f"={code}")
    except Exception as error:
        yield f"syntax: {error}"
        return
    code = re.sub(r"(?<=\w)\[.*?\]+", "[]", _LINES.sub("0", _SHEET.sub("", code)))
    yield from _words(code, names)
    yield from _bindings(code)
    depth = 0
    for bracket in re.findall("[()]", code):
        depth += 1 if bracket == "(" else -1
        if depth > 64:
            yield "nested too deeply"
            return


def _words(code, names):
    for word, called in _WORD.findall(code):
        if word.startswith(("_xlpm.", "_xlop.")) or word.lower() in names:
            continue
        if not called:
            if not looks_like_a_cell(word) and word not in ("TRUE", "FALSE"):
                yield f"undefined name {word}"
        elif word not in (*FUNCTIONS, BUTTONS_WORK) and word != _stored_as(
            word.split("_xlws.")[-1].removeprefix("_xlfn.")
        ):
            yield f"unknown function, or wrong prefix: {word}"


def _stored_as(function):
    """Functions since Excel 2007 have a prefix in the file; XlsxWriter has the list."""
    stored = Worksheet()._prepare_formula(f"{function}(", expand_future_functions=True)[:-1]
    return stored if stored != function or function in FORMULAE else None


def _bindings(code):
    """LAMBDA and LET declare ``_xlpm.x``, or ``_xlop.x`` if optional, and use ``_xlpm.x``."""
    scopes, declarations = [], set()
    for binder in _BINDER.finditer(code):
        spans = _argument_spans(code, binder.end())
        is_let = binder[1] == "LET"
        if len(spans) > 253 + (not is_let) or (is_let and len(spans) % 2 == 0):
            yield f"{binder[1]} has {len(spans)} arguments"
        seen = set()
        for place in range(0, len(spans) - 1, 2 if is_let else 1):
            text = code[slice(*spans[place])].strip()
            declared = re.fullmatch(r"_xlpm\.(\w+)" if is_let else r"_xl(?:pm|op)\.(\w+)", text)
            if not declared or looks_like_a_cell(declared[1]) or declared[1].lower() in seen:
                yield f"bad parameter {text}"
                continue
            seen.add(declared[1].lower())
            declarations.add(code.index(text, spans[place][0]))
            scopes.append((declared[1].lower(), spans[place + is_let][1], spans[-1][1]))
    for use in re.finditer(r"_xl(pm|op)\.(\w+)", code):
        bound = any(n == use[2].lower() and a <= use.start() < b for n, a, b in scopes)
        if use.start() not in declarations and (use[1] == "op" or not bound):
            yield f"bad use of parameter {use[0]}"


def _argument_spans(code, start):
    spans, depth = [], 0
    for mark in re.compile("[(){},]").finditer(code, start):
        if depth == 0 and mark[0] in ",)":
            spans.append((start, mark.start()))
            start = mark.end()
        depth += (mark[0] in "({") - (mark[0] in ")}")
        if depth < 0:
            break
    return spans
