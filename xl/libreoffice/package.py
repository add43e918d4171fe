"""Build the extension (an .oxt file) from the lists of functions and actions."""

import hashlib
import io
import sys
import zipfile
from importlib.resources import files
from pathlib import Path
from xml.sax.saxutils import escape

import qrla
from xl.actions import ACTIONS
from xl.functions import FUNCTIONS
from xl.functions.spec import Argument, Function
from xl.libreoffice.extension import ACTIONS_SERVICE, EXPLAINER, FUNCTIONS_SERVICE, INTERFACE
from xl.libreoffice.office import OLDEST

IDENTIFIER = "org.qrla.calc"
FILE_NAME = "qrla.oxt"

# These arguments arrive as cells rather than values, so that an error spoils only its own row.
_CELL_RANGES = {("QRLA_PLAN", "table")}

_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_MEDIA_TYPES = {
    "functions.idl": "uno-typelibrary;type=RDB",  # LibreOffice reads the source form too
    "qrla_component.py": "uno-component;type=Python",
    "CalcAddIns.xcu": "configuration-data",
    "Addons.xcu": "configuration-data",
}


def _parts(python: str) -> dict[str, str]:
    """The text of each file in the extension."""
    code = {
        f"pythonpath/qrla_calc/{file.name}": file.read_text(encoding="utf-8")
        for file in files("xl.libreoffice.extension").iterdir()
        if file.name.endswith(".py")
    }
    return {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(),
        "functions.idl": _idl(),
        "qrla_component.py": _component(python),
        "CalcAddIns.xcu": _function_help(),
        "Addons.xcu": _menu(),
        **dict(sorted(code.items())),
    }


def fingerprint() -> str:
    """Differs when the functions, the code or the interpreter do. ``unopkg list`` shows it."""
    parts = _parts(sys.prefix)  # one environment has both python and python3
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:12]


def build() -> bytes:
    """An extension that starts the Python which is running now."""
    about = f"The QRLA_ functions and the qrla menu. Build {fingerprint()}, for {sys.executable}"
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in (_parts(sys.executable) | {"description.txt": about}).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def is_ours(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return f'"{IDENTIFIER}"'.encode() in archive.read("description.xml")
    except (OSError, KeyError, zipfile.BadZipFile):
        return False


def _manifest() -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}"'
        f' manifest:media-type="application/vnd.sun.star.{kind}"/>\n'
        for name, kind in _MEDIA_TYPES.items()
    )
    namespace = 'xmlns:manifest="http://openoffice.org/2001/manifest"'
    return f"{_XML}<manifest:manifest {namespace}>\n{entries}</manifest:manifest>\n"


def _description() -> str:
    return f"""{_XML}\
<description xmlns="http://openoffice.org/extensions/description/2006"
    xmlns:d="http://openoffice.org/extensions/description/2006"
    xmlns:lo="http://libreoffice.org/extensions/description/2011"
    xmlns:xlink="http://www.w3.org/1999/xlink">
  <identifier value="{IDENTIFIER}"/>
  <version value="{qrla.__version__}"/>
  <display-name><name lang="en">qrla</name></display-name>
  <extension-description><src xlink:href="description.txt" lang="en"/></extension-description>
  <dependencies>
    <lo:LibreOffice-minimal-version value="{OLDEST}" d:name="LibreOffice {OLDEST}"/>
  </dependencies>
</description>
"""


def _idl() -> str:
    methods = "".join(map(_method, FUNCTIONS.values()))
    *modules, interface = INTERFACE.split(".")
    opening = "".join(f"module {module} {{ " for module in modules)
    return f"{opening}interface {interface} {{\n{methods}}};{' };' * len(modules)}\n"


def _method(function: Function) -> str:
    """LibreOffice fills in the document."""
    parameters = ["[in] com::sun::star::beans::XPropertySet document"]
    for argument in function.arguments:
        parameters.append(f"[in] {_kind(function, argument)} {_identifier(argument)}")
    return f"  sequence< sequence< any > > {function.name}({', '.join(parameters)});\n"


def _kind(function: Function, argument: Argument) -> str:
    """Both ``any`` and an array take numbers, text and ranges; only ``any`` may be left out.

    The function that explains must answer even then.
    """
    if (function.name, argument.name) in _CELL_RANGES:
        return "com::sun::star::table::XCellRange"
    optional = argument.optional or function.name == EXPLAINER
    return "any" if optional else "sequence< sequence< any > >"


def _identifier(argument: Argument) -> str:
    return argument.name.upper()  # IDL allows no underscore after a small letter


def _component(python: str) -> str:
    return f"""\
from qrla_calc.services import implementations

g_ImplementationHelper = implementations({python!a}, {list(FUNCTIONS)})
"""


def _configuration(name: str, content: str) -> str:
    return (
        f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"'
        f' oor:name="{name}" oor:package="org.openoffice.Office">\n{content}</oor:component-data>\n'
    )


def _group(name: str, *content: str) -> str:
    return f'<node oor:name="{name}">\n{"".join(content)}</node>\n'


def _entry(name: str, *content: str) -> str:
    return f'<node oor:name="{name}" oor:op="replace">\n{"".join(content)}</node>\n'


def _value(name: str, text: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(text)}</value></prop>\n'


def _words(name: str, text: str) -> str:
    """Every language of LibreOffice falls back on American English."""
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(text)}</value></prop>\n'


def _function_help() -> str:
    functions = _group("AddInFunctions", *map(_function, FUNCTIONS.values()))
    return _configuration("CalcAddIns", _group("AddInInfo", _entry(FUNCTIONS_SERVICE, functions)))


def _function(function: Function) -> str:
    arguments = (
        _entry(_identifier(a), _words("DisplayName", a.name), _words("Description", a.help))
        for a in function.arguments
    )
    return _entry(
        function.name,
        _words("DisplayName", function.name),
        _words("Description", function.help),
        _value("Category", "Add-In"),
        _words("CompatibilityName", function.name),  # its name in an .xlsx
        _group("Parameters", *arguments),
    )


def _menu() -> str:
    items = (
        _entry(
            f"item{position:02}",  # a menu is sorted by these names
            _words("Title", action.label),
            _value("URL", f"service:{ACTIONS_SERVICE}?{action.name}"),
            _value("Target", "_self"),
        )
        for position, action in enumerate(ACTIONS.values())
    )
    menu = _entry(
        IDENTIFIER,
        _words("Title", "~qrla"),
        _value("Context", "com.sun.star.sheet.SpreadsheetDocument"),
        _group("Submenu", *items),
    )
    return _configuration("Addons", _group("AddonUI", _group("OfficeMenuBar", menu)))
