"""The reference to every table, column and setting, from the schema: as sheets, and as a page of the manual."""

from scxl.data.columns import AXES, SITE_KINDS, Column, Type
from scxl.data.schema import PLACES, TABLES
from scxl.data.settings import SETTINGS
from scxl.report.pages.page import HEADING, TITLE, Page
from scxl.report.pages.table import Table
from scxl.templates.sheets import settings_page, start_page


def _row(column: Column) -> list[str]:
    takes = ", ".join(spellings[0] for spellings in column.choices) if column.type is Type.CHOICE else column.type.value
    return [column.name + " (required)" * column.required, takes, column.help, ", ".join(column.synonyms[:6])]


def column_tables() -> list[tuple[str, str, Table]]:
    """Each table's title, purpose and columns. What all kinds of site share is given once."""
    sites = [PLACES[kind] for kind in SITE_KINDS]
    shared = [column for column in sites[1].columns if all(column.name in table for table in sites)]
    sections = [("Every kind of site", f"The columns of {', '.join(table.name for table in sites)}.", shared)]
    for table in TABLES.values():
        own = [column for column in table.columns if table not in sites or column.name not in (c.name for c in shared)]
        also = f" Also called {', '.join(table.synonyms[:5])}." * bool(table.synonyms)
        sections.append((table.name, table.help + also, own))
    found = []
    for title, about, columns in sections:
        keys = [column.name for column in columns if column.name in AXES and not column.required]
        rows = [_row(column) for column in columns if column.name not in keys]
        about += f" Rows may be for one {', '.join(keys)}; blank means all." * bool(keys)
        found.append((title, about, Table(("Column", "Takes", "Meaning", "Also read as"), rows)))
    return found


def settings_table() -> Table:
    rows = [[s.name, ", ".join(s.choices), s.default_text, s.help] for s in SETTINGS.values()]
    return Table(("Setting", "Choices", "Default", "Meaning"), rows)


def guide_pages() -> list[Page]:
    columns, settings = Page("Columns"), Page("All settings")
    columns.line("Tables and their columns", style=TITLE)
    for title, about, table in column_tables():
        columns.line()
        columns.line(title, style=HEADING)
        columns.line(about)
        if table.rows:
            columns.table(table.only("Column", "Takes", "Meaning"))
    settings.line("Every setting", style=TITLE)
    settings.table(settings_table().only("Setting", "Default", "Meaning"), main=True)
    about = (
        "Press New for a blank template or an example. The other sheets here list the methods, columns and settings."
    )
    return [start_page("scxl help", about, []), settings_page({"Method": "rank"}), columns, settings]


def reference_markdown() -> str:
    def markdown(table: Table) -> list[str]:
        lines = [table.columns, ["---"] * len(table.columns), *table.rows]
        return ["", *(f"| {' | '.join(line)} |" for line in lines)] if table.rows else []

    lines = [
        "# Workbook reference",
        "",
        "`python -m scxl.templates` generates this page from the schema. [The workbook](workbook.md) has the",
        "rules that hold for all tables.",
    ]
    for title, about, table in column_tables():
        lines += ["", f"## {title}", "", about, *markdown(settings_table() if title == "Settings" else table)]
    return "\n".join(lines) + "\n"
