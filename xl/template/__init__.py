"""The planner's workbook: building it, and reading a filled-in one."""

from pathlib import Path


class WritesTemplates:
    """The part of a Host that is the same in every program."""

    def write_template(self, path: Path) -> None:
        from xl.template.build import write_template  # slow to import, and seldom needed

        write_template(path)
