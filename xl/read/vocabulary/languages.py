"""The data files, read when they are first needed."""

import sys
from functools import cache
from pathlib import Path
from typing import Any

ENGLISH = "en"
LANGUAGES = (ENGLISH, "de", "es", "fr", "pt", "it", "nl")  # of two that fit, the earlier wins


@cache
def data_of(language: str) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    return tomllib.loads(Path(__file__).with_name(f"{language}.toml").read_text(encoding="utf-8"))


def listed(text: str) -> list[str]:
    return [phrase.strip() for phrase in text.split(",") if phrase.strip()]


def month_names() -> list[tuple[str, int]]:
    """Every name of a month, with its number."""
    return [
        (name, month)
        for language in LANGUAGES
        for month, names in enumerate(listed(data_of(language)["months"]), 1)
        for name in names.split()
    ]


def spellings_of(*meant: str) -> list[str]:
    """How the other languages write these English words."""
    tables = (data_of(language)["words"] for language in LANGUAGES[1:])
    return [text for table in tables for word in meant for text in listed(table.get(word, ""))]
