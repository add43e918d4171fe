"""What Plan items writes in a workbook of format 2, as cells."""
