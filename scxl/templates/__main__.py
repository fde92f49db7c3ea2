"""Write every template to workbook_templates."""

from scxl.files.atomic import write_bytes
from scxl.files.shipped import shipped
from scxl.templates.workbooks import all_templates

for name, content in all_templates().items():
    write_bytes(shipped("workbook_templates") / name, content)
