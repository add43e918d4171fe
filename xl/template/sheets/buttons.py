"""Buttons in a row."""

from xl.actions import ACTIONS
from xl.write.sheet import Page

WIDTH = 126  # pixels


def place(page: Page, cell: str, *actions: str) -> None:
    for index, name in enumerate(actions):
        macro, label, help = ACTIONS[name].face
        size = {"width": WIDTH, "height": 27, "x_offset": 3 + index * (WIDTH + 4), "y_offset": 4}
        options = {"macro": macro, "caption": label, "description": help}
        page.sheet.insert_button(cell, options | size)
