"""The error for input that the model cannot use."""

from collections.abc import Iterable


class InputError(ValueError):
    """An input that the model cannot use. The message names the field, the value and the rule.

    ``field`` is the name of the input at fault. ``out_of_range`` is true for a number that breaks
    a rule, and false for a value that is missing or is no number at all.
    """

    def __init__(self, message: str, field: str = "", *, out_of_range: bool = True) -> None:
        super().__init__(message)
        self.field = field
        self.out_of_range = out_of_range


def suggestion(name: str, known: Iterable[str]) -> str:
    """' (did you mean x?)' for a misspelt name, or nothing where no known name is close."""
    from difflib import get_close_matches

    close = get_close_matches(name.lower(), list(known), n=1)
    return f" (did you mean {close[0]}?)" if close else ""
