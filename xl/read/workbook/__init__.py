"""The planner's workbook from format 2 on: its imported tables, and the cells that are flags."""
