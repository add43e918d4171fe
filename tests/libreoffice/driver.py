"""A planner's hands in a running LibreOffice. It runs in LibreOffice's Python, which has UNO.

Each line of input is a call of one of Planner's methods, in JSON, and each line of output a reply.
"""

import json
import sys
import threading
import time
import traceback

ERRORS = {503: "#NUM!", 519: "#VALUE!", 524: "#REF!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}
FILTERS = {"xlsm": "Calc MS Excel 2007 VBA XML", "xlsx": "Calc MS Excel 2007 XML", "ods": "calc8"}
CONTENTS = 1 | 2 | 4 | 16
NEVER_RUN_MACROS, ALWAYS_RUN_MACROS = 0, 4


def properties(**values):
    struct = "com.sun.star.beans.PropertyValue"
    return tuple(uno.createUnoStruct(struct, Name=k, Value=v) for k, v in values.items())


def descendants(accessible):
    return descendants_of(accessible.getAccessibleContext())


def descendants_of(context):
    yield context
    if not any(role(context, name) for name in ("TABLE", "TREE", "LIST")):  # of files, and changing
        for child in map(context.getAccessibleChild, range(context.getAccessibleChildCount())):
            yield from descendants(child) if child else ()


def role(context, name):
    roles = "com.sun.star.accessibility.AccessibleRole"
    return context.getAccessibleRole() == uno.getConstantByName(f"{roles}.{name}")


class Planner:
    def __init__(self, pipe):
        local = uno.getComponentContext()
        resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
        for _ in range(1200):
            try:
                self.context = resolver.resolve(
                    f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext"
                )
                break
            except uno.getClass("com.sun.star.connection.NoConnectException"):
                time.sleep(0.05)
        self.desktop = self.create("frame.Desktop")
        self.toolkit = self.create("awt.Toolkit")
        self.document = None
        self.files, self.answers = [], []

    def create(self, service):
        manager = self.context.ServiceManager
        return manager.createInstanceWithContext(f"com.sun.star.{service}", self.context)

    # Files

    def open(self, path=None, macros=True):
        """Open a file, or a new workbook, in place of all that is open."""
        before = list(self.desktop.getComponents())
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        options = properties(MacroExecutionMode=ALWAYS_RUN_MACROS if macros else NEVER_RUN_MACROS)
        self.document = self.desktop.loadComponentFromURL(url, "_blank", 0, options)
        for document in before:
            document.close(True)
        self.activate()

    def activate(self):
        self.document.getCurrentController().getFrame().activate()
        self.toolkit.processEventsToIdle()

    def switch(self):
        """Turn to the other open document, and give its path."""
        (self.document,) = (d for d in self.desktop.getComponents() if d != self.document)
        self.activate()
        return uno.fileUrlToSystemPath(self.document.getURL())

    def save(self, path):
        options = properties(FilterName=FILTERS[path.rpartition(".")[2]])
        self.document.storeToURL(uno.systemPathToFileUrl(path), options)

    def quit(self):
        for document in list(self.desktop.getComponents()):
            document.setModified(False)
        try:
            self.desktop.terminate()
        except uno.getClass("com.sun.star.lang.DisposedException"):
            return

    # Cells: a place is a defined name, "Sheet.A1:B2", or "A1:B2" on the first sheet

    def cells(self, place):
        if self.document.NamedRanges.hasByName(place):
            return self.document.NamedRanges.getByName(place).getReferredCells()
        sheet, _, address = place.rpartition(".")
        return self.document.Sheets[sheet or 0].getCellRangeByName(address)

    def has(self, name):
        return self.document.NamedRanges.hasByName(name)

    def select(self, place, *more):
        cells = self.cells(place)
        if more:
            cells = self.document.createInstance("com.sun.star.sheet.SheetCellRanges")
            cells.addRangeAddresses(
                [self.cells(p).getRangeAddress() for p in (place, *more)], False
            )
        self.document.getCurrentController().select(cells)

    def type(self, place, text):
        """As from the keyboard, with protection and the recognition of numbers and dates."""
        self.select(place)
        if text == "":
            self.dispatch(".uno:ClearContents")
        else:
            self.dispatch(".uno:EnterString", StringName=str(text))
        self.toolkit.processEventsToIdle()

    def start_typing(self, place, text):
        """Leave a cell in the middle of being edited."""
        self.select(place)
        window = self.document.getCurrentController().getFrame().getComponentWindow()
        window.setFocus()
        for character in text:
            key = uno.createUnoStruct("com.sun.star.awt.KeyEvent", Source=window)
            key.KeyChar = uno.Char(character)
            self.toolkit.keyPress(key)
            self.toolkit.keyRelease(key)
        self.toolkit.processEventsToIdle()

    def fill(self, corner, rows):
        """As a macro would: a block of numbers, text and formulas at once."""
        first = self.cells(corner)
        at = first.getRangeAddress()
        far = at.StartColumn + len(rows[0]) - 1, at.StartRow + len(rows) - 1
        block = first.getSpreadsheet().getCellRangeByPosition(at.StartColumn, at.StartRow, *far)
        block.setFormulaArray([["" if c is None else str(c) for c in row] for row in rows])

    def move(self, place, corner):
        """As by cut and paste, or by dragging: the formulas that use the cells follow them."""
        cells, to = self.cells(place), self.cells(corner).getCellAddress()
        cells.getSpreadsheet().moveRange(to, cells.getRangeAddress())

    def paste_over(self, place, rows):
        self.cells(place).clearContents(CONTENTS)
        self.fill(place, rows)

    def paste_below(self, place, rows):
        sheet = self.cells(place).getSpreadsheet()
        cursor = sheet.createCursor()
        cursor.gotoEndOfUsedArea(False)
        self.fill(f"{sheet.getName()}.A{cursor.getRangeAddress().EndRow + 3}", rows)

    def formats(self, place):
        cells = self.cells(place)
        rows, columns = (range(lines.getCount()) for lines in (cells.Rows, cells.Columns))
        return [[cells.getCellByPosition(c, r).NumberFormat for c in columns] for r in rows]

    def array(self, place, formula):
        self.cells(place).setArrayFormula(formula)

    def values(self, place):
        cells = self.cells(place)
        rows = [list(row) for row in cells.getDataArray()]
        for r, row in enumerate(rows):
            for c, value in enumerate(row):
                if value is None:
                    code = cells.getCellByPosition(c, r).getError()
                    row[c] = ERRORS.get(code, f"Err:{code}")
        return rows

    def value(self, place):
        return self.values(place)[0][0]

    def address(self, place):
        return self.cells(place).AbsoluteName

    def cell_row(self, place):
        return self.cells(place).getRangeAddress().StartRow + 1

    def define(self, name, content, sheet=None):
        scope = self.document if sheet is None else self.document.Sheets[sheet]
        if scope.NamedRanges.hasByName(name):
            scope.NamedRanges.removeByName(name)
        scope.NamedRanges.addNewByName(name, content, self.cells("A1").getCellAddress(), 0)

    def set(self, option, value):
        setattr(self.document, option, value)

    def calculate_automatically(self, on):
        self.document.enableAutomaticCalculation(on)

    def recalculate(self):
        self.document.calculateAll()

    def undo(self):
        self.dispatch(".uno:Undo")

    def steps(self):
        """What Undo and Redo offer."""
        manager = self.document.getUndoManager()
        return manager.getAllUndoActionTitles(), manager.getAllRedoActionTitles()

    # Sheets

    def sheets(self):
        return list(self.document.Sheets.getElementNames())

    def add_sheet(self, name):
        self.document.Sheets.insertNewByName(name, len(self.sheets()))

    def rename_sheet(self, old, new):
        self.document.Sheets[old].setName(new)

    def delete_sheet(self, name):
        self.document.Sheets.removeByName(name)

    def insert_rows(self, sheet, before, count):
        self.document.Sheets[sheet].getRows().insertByIndex(before - 1, count)

    def delete_cells(self, place):
        """Whole rows and columns."""
        cells = self.cells(place)
        at, sheet = cells.getRangeAddress(), cells.getSpreadsheet()
        sheet.getRows().removeByIndex(at.StartRow, cells.Rows.getCount())
        sheet.getColumns().removeByIndex(at.StartColumn, cells.Columns.getCount())

    def filter_out(self, place):
        """Hide all of a table's rows with a filter."""
        cells = self.cells(place)
        rule = uno.createUnoStruct("com.sun.star.sheet.TableFilterField", StringValue="no such")
        rule.Operator = uno.Enum("com.sun.star.sheet.FilterOperator", "EQUAL")
        descriptor = cells.createFilterDescriptor(True)
        descriptor.ContainsHeader = True
        descriptor.setFilterFields([rule])
        cells.filter(descriptor)

    def view(self, place):
        """The sheet in front, and a table's filter, hidden rows and hidden columns."""
        cells, ranges = self.cells(place), self.filters()
        sheet = cells.getRangeAddress().Sheet
        table = ranges.getByTable(sheet) if ranges.hasByTable(sheet) else None
        return {
            "front": self.document.getCurrentController().getActiveSheet().getName(),
            "filter": table.ReferredCells.AbsoluteName if table and table.AutoFilter else None,
            "hidden rows": sum(not row.IsVisible for row in cells.Rows),
            "hidden columns": [at for at, one in enumerate(cells.Columns) if not one.IsVisible],
        }

    def conditional_formats(self, sheet):
        rules = self.document.Sheets[sheet].ConditionalFormats.getConditionalFormats()
        return sorted(
            [rule.Range.AbsoluteName, rule.getByIndex(at).Formula1]
            for rule in rules
            for at in range(rule.getCount())
        )

    def filters(self):
        return self.document.getPropertyValue("UnnamedDatabaseRanges")

    def filter_for(self, place, column, text):
        """As with a filter button."""
        table = self.filters().getByTable(self.cells(place).RangeAddress.Sheet)
        rule = uno.createUnoStruct("com.sun.star.sheet.TableFilterField", StringValue=text)
        rule.Field, rule.Operator = column, uno.Enum("com.sun.star.sheet.FilterOperator", "EQUAL")
        table.getFilterDescriptor().setFilterFields([rule])
        table.refresh()

    def used(self, sheet):
        cursor = self.document.Sheets[sheet].createCursor()
        cursor.gotoEndOfUsedArea(True)
        at = cursor.getRangeAddress()
        return cursor.Spreadsheet[: at.EndRow + 1, : at.EndColumn + 1].getDataArray()

    def protect(self, sheet):
        self.document.Sheets[sheet].protect("")

    # Buttons, the menu and their messages

    def dispatch(self, url, **arguments):
        frame = self.document.getCurrentController().getFrame()
        helper = self.create("frame.DispatchHelper")
        helper.executeDispatch(frame, url, "_self", 0, properties(**arguments))

    def buttons(self):
        return {model.Label: (sheet, model) for sheet in self.document.Sheets
                for form in sheet.getDrawPage().getForms() for model in form}  # fmt: skip

    def button_labels(self):
        return list(self.buttons())

    def click(self, label, at_least=0):
        """Press a button of the workbook, and give the messages that it shows."""
        view = self.document.getCurrentController()
        sheet, model = self.buttons()[label]
        view.setActiveSheet(sheet)
        self.activate()
        button = view.getControl(model).getAccessibleContext()
        return self.messages(lambda: button.doAccessibleAction(0), at_least)

    def menu(self):
        """The label and command of each item of the qrla menu, as the window shows it."""
        layout = self.document.getCurrentController().getFrame().LayoutManager
        bar = layout.getElement("private:resource/menubar/menubar").XMenuBar
        ids = [bar.getItemId(position) for position in range(bar.getItemCount())]
        (menu,) = (bar.getPopupMenu(i) for i in ids if "qrla" in bar.getItemText(i))
        ids = [menu.getItemId(position) for position in range(menu.getItemCount())]
        return {menu.getItemText(i).replace("~", ""): menu.getCommand(i) for i in ids}

    def choose(self, label):
        """Pick an item of the qrla menu, and give the messages that it shows."""
        url = self.menu()[label]
        return self.messages(lambda: self.dispatch(url))

    def messages(self, act, at_least=0):
        """Do something, and read and close each dialog that it opens.

        LibreOffice can look idle in the middle of a long action, so ``at_least`` are waited for.
        """

        def finish():
            act()
            for _ in range(3):  # a click reaches its macro by way of several events
                time.sleep(0.05)
                self.toolkit.processEventsToIdle()

        worker = threading.Thread(target=finish)
        worker.start()
        texts = []
        while worker.is_alive() or len(texts) < at_least or self.files:
            texts += self.close_dialogs()
            time.sleep(0.02)
        return texts + self.close_dialogs()

    def will_choose(self, *paths):
        """The files for the next file dialogs; None cancels one."""
        self.files = list(paths)

    def will_answer(self, *labels):
        self.answers = list(labels)

    def choose_file(self, window):
        parts = list(descendants(window))
        if path := self.files.pop(0):
            named = (part for part in parts if part.getAccessibleName().startswith("File name"))
            box = next(part for part in named if not role(part, "LABEL"))
            next(part for part in descendants_of(box) if role(part, "TEXT")).setText(path)
        buttons = {part.getAccessibleName(): part for part in parts if role(part, "PUSH_BUTTON")}
        buttons["Open" if path else "Cancel"].doAccessibleAction(0)
        while window in self.windows():
            time.sleep(0.01)

    def windows(self):
        windows = map(self.toolkit.getTopWindow, range(self.toolkit.getTopWindowCount()))
        return [window for window in windows if window and window.isVisible()]

    def close_dialogs(self):
        texts = []
        for window in self.windows():
            if self.files and role(window.getAccessibleContext(), "DIALOG"):
                self.choose_file(window)
            elif role(window.getAccessibleContext(), "ALERT"):
                parts = list(descendants(window))
                buttons = {p.getAccessibleName(): p for p in parts if role(p, "PUSH_BUTTON")}
                button = buttons[self.answers.pop(0) if self.answers else next(iter(buttons))]
                worded = (p for p in parts if not role(p, "PUSH_BUTTON") and hasattr(p, "getText"))
                words = (part.getText() for part in worded)
                texts.append("\n".join(filter(None, words)))
                button.doAccessibleAction(0)
                while window.isVisible():
                    time.sleep(0.01)
        return texts

    def function_help(self, name):
        """What the Function Wizard shows."""
        described = {
            p.Name: p.Value for p in self.create("sheet.FunctionDescriptions").getByName(name)
        }
        return described["Description"], [(a.Name, a.Description) for a in described["Arguments"]]

    def optional_arguments(self, name):
        described = self.create("sheet.FunctionDescriptions").getByName(name)
        arguments = next(p.Value for p in described if p.Name == "Arguments")
        return [argument.Name for argument in arguments if argument.IsOptional]


if __name__ == "__main__":
    import uno

    planner = Planner(sys.argv[1])
    for line in sys.stdin:
        method, arguments, keywords = json.loads(line)
        try:
            reply = {"result": getattr(planner, method)(*arguments, **keywords)}
        except Exception:
            reply = {"error": traceback.format_exc()}
        print(json.dumps(reply), flush=True)
