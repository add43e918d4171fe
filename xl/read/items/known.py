"""The columns that an item list may have besides its fields. They only qualify those."""

from qrla.fields import Field
from qrla.fields.lists import COLUMNS
from qrla.fields.orders import STOCK as TODAY
from xl.read.labels import STOCK

_EXTRA = Field("extra_lead_time", "Extra lead time", "days", "days")
_QUALIFIERS = (
    Field("active", "Active", "yes or no", "yes_no"),
    Field("item_status", "Item status", "", "text"),
    _EXTRA,  # comes on top of the supplier's lead time
    Field("lead_time_step", "Lead time step", "days", "days"),  # may be within it
    Field("moq_uom", "MOQ uom", "", "text"),
    Field("pack_uom", "Pack uom", "", "text"),
    Field("purchase_uom", "Purchase uom", "", "text"),
    Field("unit_factor", "Conversion factor", "", "number"),
)

STOCK_COLUMNS = {name: Field(name, name, "units", "units") for name in STOCK} | TODAY
NAMEABLE = COLUMNS | {_EXTRA.name: _EXTRA} | STOCK_COLUMNS  # by --column
KNOWN = (
    {name: STOCK_COLUMNS[name] for name in STOCK}
    | {field.name: field for field in _QUALIFIERS}
    | COLUMNS
)
DESCRIPTIVE = ("location", "supplier", "category", "unit_of_measure")
# What other tables have too, and so says little of whether one is an item list.
INCIDENTAL = frozenset({*DESCRIPTIVE, *STOCK, "discontinued", *(f.name for f in _QUALIFIERS)})
