"""The defined names by which cells are found. Saved workbooks hold them, so they never change."""

FORMAT = 2  # the layout's version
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


# Format 2. A table's name takes in its header row.
ITEMS, HISTORY, STOCK = "items_table", "history_table", "stock_table"
PURCHASES, QUOTES = "purchases_table", "quotes_table"
EXAMPLE, IMPORT_FILES = "qrla_example", "import_files"
SETTINGS, SYSTEM = "items_settings", "erp_system"
COLUMNS, COLUMN_CHOICES = "columns_table", "columns_choices"

PLAN, ORDERS = "plan_table", "orders_table"
OVERRIDES, CHANGES = "overrides_table", "changes_table"
ATTENTION, SUMMARY, NOTES = "plan_attention", "plan_summary", "plan_notes"
PLANNED = Run("plan", ())
MEMORY, MADE = "memory_table", "plan_made"  # the last plan, as it was written, and its day
VIEW_ITEM, VIEW_TABLE, VIEW_INPUTS = "view_item", "view_table", "view_inputs"
VIEW_PERIOD = "view_period"
MACROS_OFF = "macros_off"  # says so where the buttons cannot work
SENT = "parameters_item"  # the item that was sent to Parameters, and its demand


def source_name(table: str) -> str:
    """The cell that says where a table came from."""
    return f"source_{table.removesuffix('_table')}"


def setting_name(setting: str) -> str:
    return f"setting_{setting}"


def headline_name(table: str) -> str:
    """The sentence above a table."""
    return f"{table.removesuffix('_table')}_headline"
