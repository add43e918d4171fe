"""The planner's week in a workbook of format 2: its tables, and what was typed in them."""
