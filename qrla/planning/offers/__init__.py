"""Choose among real offers: sea or air, a second supplier, a price break, a setup project."""

from qrla.planning.offers.choice import Choice, choose
from qrla.planning.offers.table import Offers

__all__ = ["Choice", "Offers", "choose"]
