"""The sheets that a planner fills in, with their hints, as pages."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from scxl.data.columns import Column, Kind, Table, Type
from scxl.data.schema import JUDGEMENTS, LANES, PREFERENCES, TABLES
from scxl.data.settings import METHOD_ADVICE, OBJECTIVES, SETTINGS
from scxl.reading.mapping.sheets import meaning_of
from scxl.report.pages.page import GREY, HEADER, NAVY, PALE, PROSE, TITLE, Hint, Page, Style
from scxl.templates.catalogue import USUAL_COLUMNS
from scxl.templates.formats import FIRST

# Text format keeps a name such as 007 as typed. Value cells stay General, so that formulas work.
NAME, VALUE, CHOICE = Style(number="@"), Style(align="right"), Style(align="center")
SETTING_VALUE = Style(fill="FFF8E1", bold=True)
NOTES_HEADER = "What it does"
HINTED_ROWS = 2000
RANGE_HINT = "A number, or a range such as [3, 7] or (25, 30, 35)."
_LISTS = {
    "Preference": tuple(PREFERENCES),
    "Objective": OBJECTIVES,
    "Table": ("Plants", "DCs", "Customers", "Demand", "Lanes", "Lane rates", "Modes", "Service", "Limits", "Settings"),
    "For each": ("From", "To", "Product", "From and To", "From and Product", "To and Product"),
    **dict.fromkeys(("From type", "To type"), tuple(kind.title for kind in Kind)),
}


def column_hint(column: Column) -> str:
    return f"{column.help} {RANGE_HINT}" if column.type in (Type.RANGE, Type.SIGNED_RANGE) else column.help


def column_choices(column: Column) -> tuple[str, ...]:
    return tuple(spellings[0] for spellings in column.choices) or _LISTS.get(column.name, ())


def look(column: Column, first: bool = False, follows_number: bool = True) -> Style:
    """Where left and right alignment would run two columns together, one is centred."""
    if column.name in ("Set to", "Times", "Add", "Date"):
        return VALUE if column.name != "Date" else Style(number="yyyy-mm-dd", align="center")
    name = NAME.under(CHOICE) if follows_number else NAME
    return {Type.NAME: name, Type.CHOICE: CHOICE}.get(column.type, CHOICE if first else VALUE)


def width_for(name: str) -> int:
    return max(22 if name == "Name" else 16, len(name) + 4)


def _as_percent(value: Any) -> Style:
    """For a share that is a whole percentage; any other keeps all its digits."""
    return Style(number="0%" if isinstance(value, float) and round(value, 2) == value else None)


def list_page(table: Table, columns: Sequence[str], rows: Sequence[Sequence[Any]] = ()) -> Page:
    page = Page(table.name, frozen=(1, 0), gridlines=True)
    page.line(*columns, style=HEADER)
    page.rows += [list(row) for row in rows]
    for at, name in enumerate(columns, 1):
        column = table[name]
        page.column_styles[at] = look(column, at == 1, page.column_styles.get(at - 1) is VALUE)
        page.style(1, at, Style(align=page.column_styles[at].align or "left"))
        page.widths[at] = max([width_for(name), *(len(str(row[at - 1] or "")) + 3 for row in rows)])
        page.hints.append(Hint((2, at, HINTED_ROWS, at), name, column_hint(column), column_choices(column)))
        for number, row in enumerate(rows if column.type is Type.SHARE else (), 2):
            page.style(number, at, _as_percent(row[at - 1]))
    return page


def matrix_page(name: str, keys: Sequence[str], across: Sequence[str] = (), rows: Sequence[Sequence[Any]] = ()) -> Page:
    """Each row holds its keys, its origin, and a value for each name `across`."""
    meaning = meaning_of(name)
    assert meaning and meaning.kinds and meaning.value
    (origin, destination), label = meaning.kinds, len(keys) + 1
    page = Page(name, frozen=(1, label), gridlines=True)
    width = label + max(len(across), 0 if rows else 12)
    page.line(*keys, "From \\ To", *across, *[None] * (width - label - len(across)), style=HEADER.under(NAME))
    page.rows += [list(row) for row in rows] or [[None] * label for _ in range(15)]
    page.styles += [((2, 1, len(page.rows), label), Style(bold=True, fill=PALE)), ((1, label + 1, 1, width), VALUE)]
    for at in range(1, width + 1):
        page.column_styles[at] = NAME if at <= label else VALUE
        page.widths[at] = max(
            [18 if at == label else 14, *(len(str(row[at - 1] or "")) + 3 for row in page.rows if at <= len(row))]
        )
    page.hints += [Hint((2, at, 2, at), key, LANES[key].help) for at, key in enumerate(keys, 1)]
    blank = "Blank or a dash means no lane." if meaning.value.field == "lane_cost" else ""
    where = f"Type your {origin.noun}s down this column and your {destination.noun}s across the top row."
    page.hints.append(
        Hint((2, label, 2, label), origin.table, f"{where} Each cell is a lane's {meaning.value.name.lower()}. {blank}")
    )
    page.hints.append(Hint((2, label + 1, 2, label + 1), meaning.value.name, f"{RANGE_HINT} {blank}", noted=False))
    return page


def blank_page(name: str, columns: str | None = None) -> Page:
    names = [column for column in (USUAL_COLUMNS.get(name, "") if columns is None else columns).split(", ") if column]
    return list_page(TABLES[name], names) if name in TABLES else matrix_page(name, names)


def comparison_rows(suppliers: Sequence[str], criteria: Sequence[str]) -> list[list[str | None]]:
    """Every pair for a buyer to judge, in the Judgements table's usual columns."""
    groups = [(None, criteria), *((criterion, suppliers) for criterion in criteria)]
    return [[criterion, None, *pair, None] for criterion, items in groups for pair in combinations(items, 2)]


def comparison_page(suppliers: Sequence[str], criteria: Sequence[str]) -> Page:
    return list_page(JUDGEMENTS, USUAL_COLUMNS["Judgements"].split(", "), comparison_rows(suppliers, criteria))


def setting_note(name: str) -> str:
    setting = SETTINGS[name]
    return setting.help + f" Blank is {setting.default_text}." * bool(setting.default_text and name != "Format version")


def setting_choices(name: str) -> tuple[str, ...]:
    return SETTINGS[name].choices or (("yes", "no") if SETTINGS[name].type == "flag" else ())


def settings_page(values: dict[str, Any], version: int | None = FIRST) -> Page:
    page = Page("Settings", frozen=(1, 0), widths={1: 20, 2: 22, 3: 62, 4: 3, 5: 14, 6: 58})
    page.line("Setting", "Value", NOTES_HEADER, style=HEADER)
    shown = {
        **values,
        **{name: values.get(name) for name in ("Time limit", "Solver")},
        **({"Format version": version} if version else {}),
    }
    for name, value in shown.items():
        note = setting_note(name)
        row = page.line(name, None if value == "" else value, note, style=PROSE)
        page.style(row, 2, SETTING_VALUE.under(_as_percent(value if name == "Discount rate" else None)))
        page.style(row, 3, Style(colour=GREY))
        page.hints.append(Hint((row, 2, row, 2), name, note, setting_choices(name), noted=False))
    for row, words in enumerate([("Method", "When to pick it"), *METHOD_ADVICE.items()], 1):
        page.rows += [[]] * (row - len(page.rows))
        page.rows[row - 1] = [*page.rows[row - 1], *[None] * (4 - len(page.rows[row - 1])), *words]
        page.styles.append(((row, 5, row, 6), PROSE if row > 1 else HEADER))
    return page


def start_page(title: str, about: str, pages: Sequence[Page]) -> Page:
    page = Page("Start", widths={1: 26, 2: 92})
    page.line(title, style=TITLE)
    page.line("This study", about, style=PROSE)
    page.heading("Three steps")
    for step in (
        (
            "1. Fill in",
            "Go through the sheets below, using the same names and units on all. Point at a header for its hint. "
            "Leave blank what does not apply: blank means no cost and no limit.",
        ),
        ("2. Solve", "Press Solve on the scxl tab. Without the add-in, save the file and run: scxl solve FILE.xlsx"),
        ("3. Read", "Result summary says what to open and what it may cost. Result flows says what to ship."),
    ):
        page.line(*step, style=PROSE)
    page.heading("When you are not sure of a number")
    page.line("[3, 7]", "Anywhere from 3 to 7. Do not type 3-7, which Excel turns into a date.", style=PROSE)
    page.line(
        "(25, 30, 35)",
        "Low, likely and high. Keep the spaces, or Excel may take it for a negative number.",
        style=PROSE,
    )
    page.line("(2, 4, 6, 7)", "Low, a likely span from 4 to 6, and high.", style=PROSE)
    if pages:
        page.heading("The sheets")
    for other in pages:
        meaning = meaning_of(other.name)
        assert meaning is not None
        words = meaning.table.help
        if meaning.kinds and meaning.value:
            words = (
                f"{meaning.value.name} from each {meaning.kinds[0].noun} (down) to each "
                f"{meaning.kinds[1].noun} (across)."
            )
            words += " Blank means no lane." * (meaning.value.field == "lane_cost")
        row = page.line(other.name, words, style=PROSE)
        page.links[row, 1] = other.name, "A1"
        page.style(row, 1, Style(colour=NAVY, bold=True))
    return page
