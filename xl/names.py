"""The defined names by which cells are found. Saved workbooks hold them, so they never change."""

FORMAT = 1  # the layout's version
FORMAT_NAME = "qrla_format"

INPUTS_BLOCK = "qrla_inputs"
OPTIONS_BLOCK = "qrla_options"

OFFERS_PRICE, OFFERS_FOLLOW = "offers_unit_cost", "offers_holding_follows"
OFFERS_TABLE, OFFERS_INPUTS = "offers_table", "offers_inputs"
OFFERS_RESULTS, OFFERS_ADVICE = "offers_results", "offers_advice"
FILL_RATES = "fill_rates_table"  # the first template has none


def input_name(field: str) -> str:
    return f"in_{field}"


def output_name(result: str) -> str:
    return f"out_{result}"


class Run:
    """The names of an analysis that a button runs."""

    def __init__(self, prefix: str, settings: tuple[str, ...]) -> None:
        self.prefix, self.settings = prefix, settings
        self.results, self.flag = self.setting("results"), self.setting("flag")
        self.watched = self.setting("watched")  # formulas with all that the results depend on
        self.seen = self.setting("seen")  # what those held at the last run

    def setting(self, name: str) -> str:
        return f"{self.prefix}_{name}"


SENSITIVITY = Run("sensitivity", ("field", "from", "to", "steps"))
TORNADO = Run("tornado", ("change",))
