"""Safe writing, and the zip package that an .xlsx file is."""
