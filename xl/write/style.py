"""The look that the templates and the reports share."""

from typing import Any

from qrla.fields import Field
from qrla.fields.model import RESULTS
from qrla.planning.totals import Figure

FONT = "Calibri"
INK = "#1F2933"
MUTED = "#5F6B7A"
NAVY = "#17365D"
TEAL = "#0E7C86"
AMBER = "#D9822B"
RULE = "#D5DBE3"
PALE = "#EEF3F8"
INPUT_FILL = "#FFF9E5"
INPUT_INK = "#0B3FA8"
GOOD_FILL, GOOD_INK = "#E3F4E8", "#17663A"
BAD_FILL, BAD_INK = "#FDE7E5", "#A61C12"
SERIES = (NAVY, AMBER, TEAL, "#7A5AA6", "#8A97A8")

Style = dict[str, Any]

ANY_SIZE = "[>=1000]#,##0;[>=1]0.0##;0.0#####"  # a number format with about four digits

BASE: Style = {
    "font_name": FONT,
    "font_size": 10,
    "font_color": INK,
    "valign": "vcenter",
}
_RULED: Style = {"bottom": 1, "bottom_color": RULE}

TITLE: Style = {"font_size": 18, "bold": True, "font_color": NAVY}
SUBTITLE: Style = {"font_color": MUTED}
INVERSE: Style = {"font_color": "#FFFFFF", "bg_color": NAVY}
SECTION: Style = {**INVERSE, "bold": True, "font_size": 11, "indent": 1}
GROUP: Style = {"bold": True, "font_color": NAVY, "bg_color": PALE, "indent": 1}
HEADER: Style = {**GROUP, "indent": 0, "align": "right", "text_wrap": True}
STEP_HEADER: Style = {**HEADER, "font_size": 9}
FIT: Style = {"shrink": True}
ALERT: Style = {"bold": True, "font_color": BAD_INK, "indent": 1}
TEXT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
LABEL: Style = {**_RULED, "indent": 1}
VARIED: Style = {**HEADER, **FIT, "text_wrap": False, "num_format": ANY_SIZE}  # a sweep's values
SYMBOL: Style = {**_RULED, "italic": True, "font_color": MUTED, "align": "center"}
HINT: Style = {**_RULED, "font_size": 9, "font_color": MUTED, "text_wrap": True, "indent": 1}
NOTE: Style = {"font_size": 9, "font_color": MUTED, "text_wrap": True, "valign": "top"}
BODY: Style = {"text_wrap": True, "valign": "top", "indent": 1}
VALUE: Style = {**_RULED, "align": "right"}
INPUT: Style = {
    "bg_color": INPUT_FILL,
    "font_color": INPUT_INK,
    "border": 1,
    "border_color": RULE,
    "align": "right",
    "locked": False,
}
BANNER: Style = {"font_size": 12, "bold": True, "text_wrap": True, "indent": 1}
LINK: Style = {"font_color": TEAL, "underline": 1}
WORKING: Style = {
    "font_size": 9,
    "font_color": MUTED,
    "align": "right",
    "shrink": True,
    "num_format": "[>=1000000000]0.0E+00;[>=1000]#,##0.0;0.0####",
}

# These also serve as conditional formats, which can set colours alone.
GOOD: Style = {"bg_color": GOOD_FILL, "font_color": GOOD_INK}
BAD: Style = {"bg_color": BAD_FILL, "font_color": BAD_INK}
FADED: Style = {"font_color": SERIES[-1]}
TABLE_HEADER: Style = {
    "bold": True,
    "font_color": "#FFFFFF",
    "bg_color": NAVY,
    "text_wrap": True,
    "valign": "top",
    "left": 1,
    "left_color": "#FFFFFF",
}
TOTAL_FORMATS = {"count": "#,##0", "money": "#,##0", "share": "0.00%"}


def result(name: str, *, bold: bool = False) -> Style:
    """The look of a result's cell. It shrinks rather than show ####."""
    field = RESULTS[name]
    code = "0.00%" if field.measure == "share" else f"#,##0.{'0' * field.decimals}".rstrip(".")
    return VALUE | FIT | {"num_format": code} | ({"bold": True} if bold else {})


def total_text(figure: Figure) -> str:
    formats = {"count": ",.0f", "money": ",.2f", "share": ".2%"}
    return format(figure.value, formats[figure.field.measure])


def number_text(field: Field, value: float) -> str:
    """A result, for a terminal."""
    return f"{value:.2%}" if field.measure == "share" else f"{value:,.{field.decimals}f}"


def chart_axis(title: str, *, grid: bool = False, **options: Any) -> dict[str, Any]:
    """XlsxWriter's options for a labelled axis."""
    font = {"name": FONT, "size": 9, "color": MUTED, "bold": False}
    return {
        "name": title,
        "name_font": font,
        "num_font": font,
        "line": {"color": RULE},
        "major_gridlines": {"visible": grid, "line": {"color": RULE, "width": 0.5}},
        **options,
    }


def result_label(name: str) -> str:
    """The paper's starred symbol, such as R*(L), and our label."""
    letters, bracket, rest = RESULTS[name].symbol.partition("(")
    return f"{letters}*{bracket}{rest}  {RESULTS[name].heading}"
