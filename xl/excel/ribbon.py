"""The add-in's ribbon tab: a button for each action."""

from xml.etree.ElementTree import Element, SubElement, tostring

from xl.actions import ACTIONS

_NAMESPACE = "http://schemas.microsoft.com/office/2006/01/customui"
_ICONS = {  # Office's own pictures
    "new_workbook": "FileNew",
    "run_sensitivity": "WhatIfAnalysisMenu",
    "run_tornado": "ChartTypeBarInsertGallery",
    "plan_items": "CalculateNow",
    "plan_selection": "TableInsert",
    "orders": "TableSelect",
    "export": "FileSaveAs",
    "refresh": "Refresh",
    "clear_example": "Clear",
    **{name: "FileOpen" for name in ACTIONS if name.startswith("import_")},
    "backtest": "ChartTypeLineInsertGallery",
    "check_installation": "FileCompatibilityChecker",
    "help": "Help",
}
_LARGE = ("refresh", "plan_items", "orders", "export")  # the week; the rest stand three high


def xml() -> bytes:
    root = Element("customUI", xmlns=_NAMESPACE)
    tabs = SubElement(SubElement(root, "ribbon"), "tabs")
    tab = SubElement(tabs, "tab", id="qrla", label="qrla")
    anywhere = SubElement(tab, "group", id="qrla_anywhere", label="Any workbook")
    planner = SubElement(tab, "group", id="qrla_planner", label="Planner workbook")
    for action in ACTIONS.values():
        SubElement(
            planner if action.button else anywhere,
            "button",
            {"id": f"qrla_{action.name}", "tag": action.name},
            label=action.label,
            screentip=action.label,
            supertip=action.help,
            imageMso=_ICONS.get(action.name, "MacroPlay"),
            size="large" if action.name in _LARGE or not action.button else "normal",
            onAction="QrlaRibbon",
        )
    document: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return document
