"""The VBA of the add-in and the template, and how it becomes a macro project."""

# Mailed workbooks find the add-in by this name, so it never changes.
ADDIN_FILE = "qrla.xlam"
