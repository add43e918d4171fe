"""A workbook of format 2 as the source of every job, for its buttons and for the command."""

from xl.jobs.workbook.planner import Planner, is_format_2

__all__ = ["Planner", "is_format_2"]
