"""The ribbon's actions on a live workbook, and building and installing the add-in."""
