"""The line that says when and from what a result sheet was made. It also marks the sheet as scxl's own."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import count

from scxl.report.pages.page import FAINT, SHEET_ROWS, TITLE, Page
from scxl.report.pages.table import Table

# Each of these commands owns the sheets whose names start so. All other result sheets belong to a solve.
STUDIES = ("stress", "compare", "sweep", "frontier", "suppliers", "batch", "greenfield", "what-ifs", "outages")
PLAN, PROBLEMS, READING = "plan", "problems", "reading"
STAMP_ROWS = 5
_NAME = re.compile(r"result ([a-z-]+)(?: [a-z]+)*( \d+)?( \(scxl( \d+)?\))?", re.I)


@dataclass(frozen=True)
class Stamp:
    source: str
    fingerprint: str = ""
    time: datetime = field(default_factory=datetime.now)

    @property
    def origin(self) -> str:
        inputs = f" (inputs {self.fingerprint})" * bool(self.fingerprint)
        return f"Made by scxl on {self.time:%Y-%m-%d %H:%M} from {self.source}{inputs}"

    def __str__(self) -> str:
        return f"{self.origin}. Each run rewrites this sheet."

    def page(self, topic: str, title: str) -> Page:
        page = Page(f"Result {topic}")
        page.line(title, style=TITLE)
        page.line(str(self), style=FAINT)
        page.line()
        return page

    def table_pages(
        self, topic: str, title: str, table: Table, note: str = "", most: int = SHEET_ROWS - 4
    ) -> list[Page]:
        """A table on its own sheet; what is too long for one continues on "Result flows 2" and so on."""
        table, pages = table.without_empty_columns(), []
        for number, start in enumerate(range(0, max(len(table.rows), 1), most), 1):
            page = self.page(topic + f" {number}" * (number > 1), title + ", continued" * (number > 1))
            goes_on = f" It continues on Result {topic} {number + 1}." * (start + most < len(table.rows))
            page.rows[2] = [f"{note}{goes_on}".strip()] if note or goes_on else []
            page.table(replace(table, rows=table.rows[start : start + most]), main=True)
            pages.append(page)
        return pages


def family(name: str) -> str:
    """Which command a result sheet belongs to."""
    topic = match[1].lower() if (match := _NAME.fullmatch(name)) else ""
    topic = PROBLEMS if topic == READING else topic
    return topic if topic in (*STUDIES, PROBLEMS) else PLAN


def own_sheets(names: Iterable[str], top_cells: Callable[[str], Iterable[object]]) -> dict[str, str]:
    """The sheets that scxl wrote, each with the fingerprint of its inputs, if it shows a result."""
    own = {}
    for name in names:
        for value in top_cells(name) if _NAME.fullmatch(name) else ():
            if isinstance(value, str) and value.startswith("Made by scxl on "):
                own[name] = found[1] if (found := re.search(r"\(inputs (\w+)\)\. Each run", value)) else ""
    return own


def stale_sheets(own: dict[str, str], fingerprint: str) -> list[str]:
    return [name for name, made_from in own.items() if made_from not in ("", fingerprint) and family(name) != PROBLEMS]


def emptied(name: str, stamp: Stamp, why: str) -> Page:
    """Kept, but empty and hidden, so that formulas that point at it do not turn into #REF!."""
    page = replace(stamp, fingerprint="").page("", "No result")
    page.line(why)
    return replace(page, name=name, hidden=True)


def arrange(pages: Sequence[Page], names: Sequence[str], own: dict[str, str], stamp: Stamp, of: str) -> list[Page]:
    """The pages under names that are free or scxl's own, and an emptied one for each that they outdate."""
    taken = {name.lower(): name for name in names}
    placed = []
    for page in pages:
        options = (page.name + ("", " (scxl)", f" (scxl {n})")[min(n, 2)] for n in count())
        name = next(
            taken.get(option.lower(), option) for option in options if taken.get(option.lower(), "") in ("", *own)
        )
        placed.append(replace(page, name=name))
    written = {page.name for page in placed}
    left = [name for name in own if name not in written and family(name) in (of, PROBLEMS)]
    return placed + [emptied(name, stamp, "The last run had nothing for this sheet.") for name in left]
