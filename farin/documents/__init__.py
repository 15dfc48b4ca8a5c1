"""Taking the work away: the report, the workbook and the CSV files, all from the pages' own views."""
