"""A keyed list of items: its plan, its comparison with today, its totals and its backtest."""
