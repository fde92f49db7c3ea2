"""Pages onto the open workbook: first every value, and then their looks as far as Excel allows."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from scxl.data.problems import RunError, listing
from scxl.excel import native
from scxl.excel.dressing import Dresser, Step, as_cell
from scxl.excel.live_reading import block_at, own_results
from scxl.excel.patience import BusyError, at_most
from scxl.report.pages.page import Page
from scxl.report.pages.stamp import arrange

if TYPE_CHECKING:
    from scxl.report.results.report import Report

QUIET = {"screen_updating": False, "display_alerts": False, "enable_events": False, "calculation": "manual"}
ROWS_PER_BLOCK = 20_000
PROTECTED = "The sheet {} is protected, so it was not changed. Use Review > Unprotect Sheet."
HAS_TABLE = (
    "The sheet {} has a Table of yours, which writing there would delete, so it was not changed. "
    "Rename that sheet, or use Table Design > Convert to Range."
)
LOCKED = "The workbook's structure is protected, so {} cannot be added. Use Review > Protect Workbook to lift that."


@contextmanager
def quiet(app: Any) -> Iterator[None]:
    """Each of Excel's settings is put back, even if putting back another fails."""
    with ExitStack() as stack:
        for name, value in (*native.platform().while_writing, *QUIET.items()):
            if (before := getattr(app, name)) != value:
                setattr(app, name, value)
                stack.callback(setattr, app, name, before)
        yield


def require_editable(book: Any, name: str) -> None:
    """The sheet of this name can be changed, or added."""
    if name in [sheet.name for sheet in book.sheets]:
        if native.platform().is_protected(book.sheets[name]):
            raise RunError(PROTECTED.format(name))
    elif native.platform().is_locked(book):
        raise RunError(LOCKED.format(name))


def show_report(book: Any, report: "Report") -> str | None:
    sheets = native.platform().sheets(book)
    pages = arrange(report.pages(), list(sheets), own_results(book, sheets), report.stamp, report.family)
    return write_pages(book, pages, sheets)


def write_pages(book: Any, pages: Sequence[Page], sheets: dict[str, Any] | None = None) -> str | None:
    """Gives a message if some of their looks are missing. `sheets` saves asking for the workbook's sheets again.

    Sheets are emptied, never deleted, so formulas that point at them survive.
    """
    app = book.app
    with quiet(app):
        writer = _Writer(app, book, pages, sheets or native.platform().sheets(book))
        writer.make_room()
        writer.put_values()
        missing = writer.decorate()
    return f"Every value was written, but Excel did not take {listing(missing)}." if missing else None


class _Writer:
    def __init__(self, app: Any, book: Any, pages: Sequence[Page], sheets: dict[str, Any]) -> None:
        self.app, self.book, self.pages, self.sheets = app, book, pages, dict(sheets)
        self.platform = native.platform()
        self.new = [page.name for page in pages if page.name not in sheets]
        self.locked = self.platform.is_locked(book)

    def make_room(self) -> None:
        """All are emptied before any is written, so that a failure midway leaves no old result on view."""
        old = [page.name for page in self.pages if page.name not in self.new]
        refusals = {name: self._refusal(self.sheets[name]) for name in old}
        for name, refusal in refusals.items():
            if not refusal:
                self._empty(self.sheets[name])
        for name, refusal in refusals.items():
            if refusal:
                raise RunError(refusal.format(name))
        if self.new and self.locked:
            raise RunError(LOCKED.format(self.new[0]))

    def _refusal(self, sheet: Any) -> str | None:
        if self.platform.is_protected(sheet):
            return PROTECTED
        return HAS_TABLE if self.platform.tables(sheet) else None

    def put_values(self) -> None:
        try:
            if self.new:
                self.sheets |= self.platform.add_sheets(self.book, self.new, list(self.sheets.values())[-1])
            for page in self.pages:
                _put_values(self.sheets[page.name], page)
        except Exception:
            # Left without its stamp, a new sheet would pass for the planner's.
            for name in self.new:
                with suppress(Exception), at_most(0):
                    self.book.sheets[name].delete()
            raise

    def _empty(self, sheet: Any) -> None:
        self.platform.drop_filter(sheet)
        self.platform.drop_drawings(sheet)
        sheet.used_range.clear()
        # The stamp stays, or the next run would take the sheet for the planner's.
        sheet.range("A2").raw_value = "Made by scxl on a run that did not finish. Run it again."

    def decorate(self) -> list[str]:
        """Gives what failed, in words."""
        missing = []
        try:
            for what, step in self._steps():
                try:
                    step()
                except BusyError:
                    raise
                except Exception:
                    missing.append(what)
        except Exception:
            missing.append("the rest of the formats and charts")
        if missing:
            # If the workbook was closed meanwhile, this fails, as the values went with it.
            self.platform.is_locked(self.book)
        return list(dict.fromkeys(missing))

    def _steps(self) -> Iterator[Step]:
        notation = self.platform.notation(self.app)
        for page in reversed(self.pages):
            for what, step in Dresser(self.sheets, page, notation).steps():
                yield f"the {what} of {page.name}", step
            # The first page comes last, and so stays on view.
            yield f"the view of {page.name}", partial(self._view, page)
        # A sheet that was there keeps any set-up that the planner gave it.
        if new := [(self.sheets[page.name], page) for page in self.pages if page.name in self.new]:
            yield "the page set-up, which needs a printer", partial(self.platform.set_up_to_print, self.app, new)
        for page in self.pages:
            if page.hidden and not self.locked:
                yield f"the hiding of {page.name}", partial(self._hide, page)

    @cached_property
    def _window(self) -> Any:
        self.platform.activate(self.book)
        return self.platform.window(self.app)

    def _view(self, page: Page) -> None:
        sheet, is_new = self.sheets[page.name], page.name in self.new
        if page.hidden or (self.locked and not sheet.visible):
            return
        if not (is_new or self.locked):
            sheet.visible = True
        self.platform.set_view(self._window, sheet, page, is_new)

    def _hide(self, page: Page) -> None:
        if any(sheet.visible for name, sheet in self.sheets.items() if name != page.name):
            self.sheets[page.name].visible = False


def _put_values(sheet: Any, page: Page) -> None:
    width = max(map(len, page.rows))
    for start in range(0, len(page.rows), ROWS_PER_BLOCK):
        rows = [[*map(as_cell, row), *[""] * (width - len(row))] for row in page.rows[start : start + ROWS_PER_BLOCK]]
        block_at(sheet, (start + 1, 1, start + len(rows), width)).raw_value = rows
