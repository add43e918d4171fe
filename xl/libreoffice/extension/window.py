"""The window that an action runs in: its dialogs and its status bar."""

# UNO's modules exist only inside LibreOffice.
# mypy: disable-error-code="import-not-found"

from __future__ import annotations

from typing import Any

import uno

from .values import Refusal

_SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"
_OK_BUTTON, _YES_OR_NO, _NO_BY_DEFAULT = 1, 3, 0x50000  # MessageBoxButtons
_CHOSEN, _YES = 1, 2  # what the dialogs give
_ASK_ABOUT_MACROS = 3  # MacroExecMode.USE_CONFIG: as if opened from the File menu
_OPEN_ONE_FILE = 0  # TemplateDescription.FILEOPEN_SIMPLE
_STEPS = 100


def create(context: Any, service: str) -> Any:
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{service}", context)


class Window:
    _folder = ""  # of the last file chosen: a week's exports lie together

    def __init__(self, context: Any) -> None:
        self._context = context
        self._desktop = create(context, "frame.Desktop")
        self._status: Any = None

    def spreadsheet(self) -> Any:
        """The current document; None if it is something else."""
        document = self._desktop.getCurrentComponent()
        if not (hasattr(document, "getSheets") and document.supportsService(_SPREADSHEET)):
            return None
        # Unlike Excel's, a button here leaves a cell half edited, with its old value.
        frame = document.getCurrentController().getFrame()
        dispatcher = create(self._context, "frame.DispatchHelper")
        dispatcher.executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())
        return document

    def begin(self) -> None:
        frame = self._desktop.getCurrentFrame()
        self._status = frame and frame.createStatusIndicator()
        self.progress("qrla is working", 0)

    def end(self) -> None:
        if self._status:
            self._status.end()

    def progress(self, text: str, done: float) -> None:
        if self._status:
            self._status.start(text, _STEPS)  # anew, as Calc's own bars put it out
            self._status.setValue(round(done * _STEPS))

    def tell(self, message: str, *, ok: bool) -> None:
        self._box("INFOBOX" if ok else "WARNINGBOX", _OK_BUTTON, message)

    def confirm(self, question: str) -> bool:
        return self._box("QUERYBOX", _YES_OR_NO | _NO_BY_DEFAULT, question) == _YES

    def choose_file(self, title: str, patterns: str) -> str | None:
        picker = create(self._context, "ui.dialogs.FilePicker")
        try:
            # The system's dialogs take their parent by place, and LibreOffice's own by name.
            parent = self._parent()
            named = uno.createUnoStruct("com.sun.star.beans.NamedValue", "ParentWindow", parent)
            uno.invoke(picker, "initialize", ((uno.Any("short", _OPEN_ONE_FILE), parent, named),))
            picker.setTitle(title)
            picker.appendFilter("Tables", f"{patterns};{patterns.upper()}")
            picker.appendFilter("All files", "*.*")
            picker.setCurrentFilter("Tables")
            if Window._folder:
                picker.setDisplayDirectory(Window._folder)
            if picker.execute() != _CHOSEN:
                return None
            url = picker.getSelectedFiles()[0]
        finally:
            picker.dispose()
        if not url.startswith("file:"):
            raise Refusal(f"{url} is not on this computer: save a copy here, and import that")
        Window._folder = url.rpartition("/")[0]
        return str(uno.fileUrlToSystemPath(url))

    def open(self, path: str) -> None:
        options = (
            uno.createUnoStruct("com.sun.star.beans.PropertyValue", Name=name, Value=value)
            for name, value in (
                ("MacroExecutionMode", _ASK_ABOUT_MACROS),
                ("InteractionHandler", create(self._context, "task.InteractionHandler")),
            )
        )
        url = uno.systemPathToFileUrl(path)
        if self._desktop.loadComponentFromURL(url, "_default", 0, tuple(options)) is None:
            raise Refusal(f"LibreOffice did not open {path}: open it from the File menu")

    def _parent(self) -> Any:
        frame = self._desktop.getCurrentFrame()
        return frame and frame.getContainerWindow()

    def _box(self, kind: str, buttons: int, message: str) -> int:
        parent = self._parent()
        look = uno.Enum("com.sun.star.awt.MessageBoxType", kind)
        toolkit = create(self._context, "awt.Toolkit")
        return int(toolkit.createMessageBox(parent, look, buttons, "qrla", message).execute())
