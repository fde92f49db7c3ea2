"""Reports into files: a new workbook, or sheets added to one that exists."""
