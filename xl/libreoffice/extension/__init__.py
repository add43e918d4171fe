"""The code that runs inside LibreOffice.

LibreOffice's Python may be 3.9 and lack numpy, so this package uses the standard library alone and
only relative imports. It passes cells to and from ``xl.libreoffice.server``, which does the work.
"""

# Workbooks store these names, so they never change.
FUNCTIONS_SERVICE = "org.qrla.Functions"
ACTIONS_SERVICE = "org.qrla.Actions"

ADDIN = 2  # what it can do, as xl.host counts

INTERFACE = "org.qrla.XFunctions"
PREFIX = "QRLA_"

# The function that gives the cause where the others give an error value.
EXPLAINER = "QRLA_WHY"
