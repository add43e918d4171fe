"""Buttons in a row."""

from xl.actions import ACTIONS
from xl.write.sheet import Page


def place(page: Page, cell: str, *actions: str, width: int = 144) -> None:
    for index, name in enumerate(actions):
        macro, label, help = ACTIONS[name].face
        size = {"width": width, "height": 27, "x_offset": 3 + index * (width + 4), "y_offset": 4}
        options = {"macro": macro, "caption": label, "description": help}
        page.sheet.insert_button(cell, options | size)
