"""In a checkout, write every template to workbook_templates, and the reference page to docs."""

from scxl.files.atomic import write_bytes
from scxl.files.shipped import shipped
from scxl.templates.guide import reference_markdown
from scxl.templates.workbooks import all_templates

folder = shipped("workbook_templates")
for name, content in all_templates().items():
    write_bytes(folder / name, content)
write_bytes(folder.parent / "docs" / "reference.md", reference_markdown().encode())
