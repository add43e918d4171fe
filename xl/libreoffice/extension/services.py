"""The two UNO services: the worksheet functions, and the actions behind buttons and menu."""

# UNO's modules exist only inside LibreOffice.
# mypy: disable-error-code="import-not-found, misc"

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, partialmethod
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.task import XJobExecutor
from com.sun.star.util import XModifyListener

from . import ACTIONS_SERVICE, EXPLAINER, FUNCTIONS_SERVICE, INTERFACE
from .blanks import Survey
from .child import ACTION_SECONDS, Child, Unavailable
from .sources import Source
from .values import from_argument, to_result
from .workbook import Refusal, Workbook, values_of, within_use

_SPREADSHEET = "com.sun.star.sheet.SpreadsheetDocument"
_OK_BUTTON = 1
_ASK_ABOUT_MACROS = 3  # MacroExecMode.USE_CONFIG: as if opened from the File menu


def implementations(python: str, functions: list[str]) -> Any:
    """What LibreOffice's loader wants of a component."""
    child = Child(python)

    def add_in(context: Any) -> Any:
        # Made on first use: while the extension is being installed, its interface is unknown.
        methods = {name: partialmethod(Functions.call, name) for name in functions}
        return type("AddIn", (Functions, uno.getClass(INTERFACE)), methods)(child, context)

    helper = unohelper.ImplementationHelper()
    helper.addImplementation(add_in, FUNCTIONS_SERVICE, (FUNCTIONS_SERVICE,))
    helper.addImplementation(partial(Actions, python), ACTIONS_SERVICE, (ACTIONS_SERVICE,))
    return helper


def _create(context: Any, service: str) -> Any:
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{service}", context)


def _argument(value: Any) -> Any:
    return values_of(within_use(value)) if hasattr(value, "getDataArray") else from_argument(value)


class _Expiry(unohelper.Base, XCallback, XModifyListener):
    """Calls back when a document changes, or LibreOffice returns to its event loop."""

    def __init__(self, context: Any, document: Any, expire: Callable[[], Any]) -> None:
        self._document, self._expire = document, expire
        document.addModifyListener(self)
        _create(context, "awt.AsyncCallback").addCallback(self, None)

    def notify(self, _: Any) -> None:
        self._expire()
        self._document.removeModifyListener(self)

    def modified(self, _: Any) -> None:
        self._expire()

    disposing = modified


class Functions(unohelper.Base):
    def __init__(self, child: Child, context: Any) -> None:
        self._context, self._child = context, child
        self._surveys: dict[Any, Survey] = {}

    def call(self, function: str, document: Any, *values: Any) -> Any:
        arguments, doubtful = [_argument(value) for value in values], []
        zeros = [i for i, value in enumerate(values) if isinstance(value, float) and value == 0]
        if zeros and hasattr(document, "getSheets"):  # not so when a macro calls
            for i, source in self._survey(document).zeros(function, zeros).items():
                if source is Source.BLANK:
                    arguments[i] = None
                elif source is Source.EITHER:
                    doubtful.append(i)
        try:
            request = {"function": function, "arguments": arguments, "doubtful": doubtful}
            return to_result(self._child.ask(request))
        except Unavailable as failure:
            return to_result([[str(failure) if function == EXPLAINER else {"error": "#N/A"}]])

    def _survey(self, document: Any) -> Survey:
        key = document.RuntimeUID
        if key not in self._surveys:
            self._surveys[key] = Survey(document)
            _Expiry(self._context, document, lambda: self._surveys.pop(key, None))
        return self._surveys[key]


class Actions(unohelper.Base, XJobExecutor):
    def __init__(self, python: str, context: Any) -> None:
        self._context, self._python = context, python
        self._desktop = _create(context, "frame.Desktop")

    def trigger(self, action: str) -> None:
        try:
            with self._busy():
                ok, message = self._run(action)
        except Unavailable as failure:
            ok, message = False, str(failure)
        except Exception as failure:  # the template would take it for "not installed"
            ok, message = False, f"LibreOffice could not carry this out: {failure!r}"
        if message:
            kind = uno.Enum("com.sun.star.awt.MessageBoxType", "INFOBOX" if ok else "WARNINGBOX")
            frame = self._desktop.getCurrentFrame()
            parent = frame and frame.getContainerWindow()
            toolkit = _create(self._context, "awt.Toolkit")
            toolkit.createMessageBox(parent, kind, _OK_BUTTON, "qrla", message).execute()

    @contextmanager
    def _busy(self) -> Iterator[None]:
        frame = self._desktop.getCurrentFrame()
        status = frame and frame.createStatusIndicator()
        if status:
            status.start("qrla is working", 0)
        try:
            yield
        finally:
            if status:
                status.end()

    def _run(self, action: str) -> tuple[bool, str]:
        document = self._desktop.getCurrentComponent()
        if not (hasattr(document, "getSheets") and document.supportsService(_SPREADSHEET)):
            document = None
        else:  # unlike Excel's, a button here leaves a cell half edited, with its old value
            frame = document.getCurrentController().getFrame()
            dispatcher = _create(self._context, "frame.DispatchHelper")
            dispatcher.executeDispatch(frame, ".uno:AcceptFormula", "", 0, ())
        workbook = Workbook(document, self._open)
        # A process of its own, since reading a cell may set the functions to work.
        child = Child(self._python)
        ok = False
        try:
            ok, message = child.ask({"action": action}, ACTION_SECONDS, workbook.serve)
        finally:
            child.stop()
            workbook.finish(keep=ok)
        return ok, message

    def _open(self, path: str) -> None:
        options = (
            uno.createUnoStruct("com.sun.star.beans.PropertyValue", Name=name, Value=value)
            for name, value in (
                ("MacroExecutionMode", _ASK_ABOUT_MACROS),
                ("InteractionHandler", _create(self._context, "task.InteractionHandler")),
            )
        )
        url = uno.systemPathToFileUrl(path)
        if self._desktop.loadComponentFromURL(url, "_default", 0, tuple(options)) is None:
            raise Refusal(f"LibreOffice did not open {path}: open it from the File menu")
