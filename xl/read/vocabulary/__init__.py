"""The words that headers and cells use, from a data file for each language."""

import re
import sys
from importlib.resources import files

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_ENGLISH = tomllib.loads(files(__name__).joinpath("en.toml").read_text(encoding="utf-8"))
SPELLINGS: dict[str, list[str]] = _ENGLISH["columns"]


def any_word(*kinds: str) -> re.Pattern[str]:
    """Finds a word of these kinds in a header's ``words``."""
    known = (word for kind in kinds for word in _ENGLISH["words"][kind].split())
    return re.compile(rf"\b(?:{'|'.join(known)})\b")
