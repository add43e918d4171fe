"""The one list of worksheet functions. It feeds xlwings, VBA, LibreOffice and the reference."""

from xl.functions import fitting, history, item, offers, plan, sensitivity
from xl.functions.spec import Function

FUNCTIONS: dict[str, Function] = {
    function.name: function
    for module in (item, sensitivity, fitting, plan, history, offers)
    for function in module.FUNCTIONS
}
