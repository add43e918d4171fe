"""The textbook rule at another way's fill rate, which is the only fair place to compare costs."""

from collections.abc import Callable

from qrla.simulation.backtest import Score

_NARROWEST, _WIDEST = 0.01, 1000.0  # multiples of σ
_HALVINGS = 12


def matched(textbook: Callable[[float], Score], fill_rate: float) -> Score | None:
    """With the least multiple of σ that delivers as much; None if none does."""
    low, high, best = _NARROWEST, _WIDEST, None
    for _ in range(_HALVINGS):
        middle = (low * high) ** 0.5
        score = textbook(middle)
        if score.fill_rate >= fill_rate - 1e-9:
            high, best = middle, score
        else:
            low = middle
    return best
