"""From the bytes of a text file to its characters."""

import codecs
import re
from pathlib import Path

from xl.errors import UserError
from xl.read.files.code_pages import SCRIPTS, WESTERN, code_page

_MARKS = (  # UTF-32's mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def decode_text(path: Path, encoding: str | None) -> tuple[str, list[str]]:
    data, notes = path.read_bytes(), []
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data[:4096])
    try:
        text = data.decode(known or "utf-8")
    except LookupError:
        raise UserError(
            f'--encoding {encoding} is not a known encoding: give one such as "cp1250" or "utf-8"'
        ) from None
    except UnicodeError as error:
        if known:
            raise UserError(
                f"{path.name} is not valid {known} ({error}): save it again as CSV UTF-8, or name "
                "its encoding with --encoding"
            ) from None
        text, note = _not_utf8(path, data)
        notes.append(note)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")  # DOS programs mark the end of a file
    if "\0" in text:
        raise _not_text(path, text.count("\n", 0, text.index("\0")))
    if not text or text.isspace():
        raise UserError(f"{path.name} is empty: export it again")
    return text, notes


def _unmarked_utf16(start: bytes) -> str | None:
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return name
    return None


def _not_utf8(path: Path, data: bytes) -> tuple[str, str]:
    """The text, and a note on the doubt. Figures are ASCII, so only names can be affected."""
    if b"\0" in data:
        raise _not_text(path, data.count(b"\n", 0, data.index(b"\0")))
    text = data.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f]", text)) > 3 * text.count("\ufffd"):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        return text, f"{path.name}, line {line}, has a damaged character, shown as \ufffd."
    page = code_page(data)
    try:
        text = data.decode(page)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise UserError(
            f"{path.name}, line {line}, is neither UTF-8 nor {SCRIPTS[page]} text: save it again "
            "as CSV UTF-8, or name its encoding, such as --encoding cp1250 or --encoding shift_jis"
        ) from None
    word = next(re.finditer(r"[A-Za-z]{0,20}[^\0-\x7f]{1,20}[A-Za-z]{0,20}", text))[0]
    other = "cp1250" if page == WESTERN else WESTERN
    return text, (
        f"{path.name} is not UTF-8, so it was read as {SCRIPTS[page]} ({page}). If "
        f'"{word}" looks wrong, add --encoding, such as --encoding {other}.'
    )


def _not_text(path: Path, lines_before: int) -> UserError:
    return UserError(
        f"{path.name} is damaged, or is neither text nor a workbook (line {lines_before + 1} holds "
        "a NUL character): save it again as .csv or .xlsx"
    )
