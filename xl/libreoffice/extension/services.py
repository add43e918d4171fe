"""The two UNO services: the worksheet functions, and the actions behind buttons and menu."""

# UNO's modules exist only inside LibreOffice.
# mypy: disable-error-code="import-not-found, misc"

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial, partialmethod
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.task import XJobExecutor
from com.sun.star.util import XModifyListener

from . import ACTIONS_SERVICE, ADDIN, EXPLAINER, FUNCTIONS_SERVICE, INTERFACE
from .blanks import Survey
from .cells import values_of, within_use
from .child import ACTION_SECONDS, Child, Unavailable
from .sources import Source
from .values import from_argument, to_result
from .window import Window, create
from .workbook import Workbook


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


def _argument(value: Any) -> Any:
    return values_of(within_use(value)) if hasattr(value, "getDataArray") else from_argument(value)


class _Expiry(unohelper.Base, XCallback, XModifyListener):
    """Calls back when a document changes, or LibreOffice returns to its event loop."""

    def __init__(self, context: Any, document: Any, expire: Callable[[], Any]) -> None:
        self._document, self._expire = document, expire
        document.addModifyListener(self)
        create(context, "awt.AsyncCallback").addCallback(self, None)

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
        # A required argument comes as an array even where it is one value.
        zeros = [i for i, value in enumerate(values) if value in (0.0, ((0.0,),))]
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
    # Showing progress lets LibreOffice take clicks, and a second action would write into the first.
    _running = threading.Lock()

    def __init__(self, python: str, context: Any) -> None:
        self._context, self._python = context, python

    def trigger(self, action: str) -> None:
        if not self._running.acquire(blocking=False):
            return
        window = Window(self._context)
        try:
            window.begin()
            ok, message = self._run(action, window)
        except Unavailable as failure:
            ok, message = False, str(failure)
        except Exception as failure:  # the template would take it for "not installed"
            cause = f"{type(failure).__name__}: {failure}"
            ok, message = False, f"LibreOffice could not carry this out: {cause}"
        finally:
            self._running.release()
            window.end()
        if message:
            window.tell(message, ok=ok)

    def _run(self, action: str, window: Window) -> tuple[bool, str]:
        workbook = Workbook(window.spreadsheet(), window)
        # A process of its own, since reading a cell may set the functions to work.
        child = Child(self._python)
        ok = False
        try:
            request = {"action": action, "addin": ADDIN}
            ok, message = child.ask(request, ACTION_SECONDS, workbook.serve)
        finally:
            child.stop()
            workbook.finish(keep=ok)
        return ok, message
