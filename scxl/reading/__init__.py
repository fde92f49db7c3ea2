"""Raw cells from a file, a folder or a live workbook, into a checked network."""
