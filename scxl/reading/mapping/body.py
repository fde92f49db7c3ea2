"""Which of a list's rows are data, and which are units, repeated headers, totals or notes."""

import math
from collections.abc import Container

import numpy as np

from scxl.data.arrays import Ints
from scxl.data.columns import Type
from scxl.data.schema import NEWER_TABLES, SHIPMENTS
from scxl.reading.grid import Objects
from scxl.reading.mapping.columns import telling_columns
from scxl.reading.mapping.findings import Findings
from scxl.reading.mapping.layout import Layout
from scxl.reading.mapping.unit_rows import NO_UNIT
from scxl.reading.text.cells import high_end
from scxl.reading.text.units import is_unit
from scxl.reading.text.words import fault_of, is_note, is_total, mentions_total, name_key, text_of


def is_sum(value: object, parts: Objects) -> bool:
    """Whether a cell is the total of others, as SUM gives it (passing over text) or as typed."""
    total = high_end(value)
    if total is None:
        return fault_of(value) is not None
    plain = sum(part for part in parts if type(part) in (int, float))
    typed = sum(high_end(part) or 0.0 for part in parts)
    return len(parts) > 0 and any(math.isclose(total, each, rel_tol=1e-6) for each in (plain, typed))


def data_rows(layout: Layout, findings: Findings, in_use: Container[str]) -> Ints:
    """The body without its units row, repeated headers, totals and notes."""
    columns = telling_columns(layout)
    # Nobody adds up rules or bands, and a rule may well be called "Total CO2".
    rules = layout.table in NEWER_TABLES and layout.table is not SHIPMENTS
    headings = [layout.headings[at] for at in columns]
    cells = layout.grid.take(layout.body, columns).values
    filled = cells != ""
    keys = [i for i, h in enumerate(headings) if h.column.type is Type.NAME]
    needed = [i for i in keys if headings[i].column.required]
    numbers = [i for i, h in enumerate(headings) if h.column.type not in (Type.NAME, Type.CHOICE)]
    keep, count = filled.any(axis=1), filled.sum(axis=1)
    header = [text_of(layout.grid.values[layout.header, at]) for at in columns]
    suspect = ~filled[:, needed].all(axis=1) | (count == 1)
    totals = np.zeros(len(cells), bool)
    for i in keys:
        texts = {value: text_of(value) for value in set(cells[:, i].tolist()) if type(value) is str}
        for value, text in texts.items():
            if text == header[i] and text:
                suspect |= cells[:, i] == value
            elif not rules and mentions_total(text) and name_key(text) not in in_use:
                totals |= cells[:, i] == value
    suspect[:1] = True
    last_full = int(np.flatnonzero(count > 1).max(initial=-1))
    gaps = np.flatnonzero(np.diff(layout.body) > 1) + 1
    footer = int(gaps[gaps > last_full].min(initial=len(cells)))

    def sums(row: int) -> list[bool]:
        others = np.flatnonzero(~totals & filled[:, needed].all(axis=1))
        start = np.flatnonzero(totals[:row]).max(initial=-1)
        spans = (others, others[(others > start) & (others < row)])
        return [any(is_sum(cells[row, i], cells[span, i]) for span in spans) for i in numbers if filled[row, i]]

    for row in np.flatnonzero((suspect | totals) & keep).tolist():
        texts_of_row = [text_of(value) for value in cells[row]]
        words = [text for text in texts_of_row if text]
        address = layout.grid.address(layout.body[row], columns[int(filled[row].argmax())])
        nameless = not filled[row, needed].any()
        if (
            texts_of_row == header
            or not words
            or (len(words) > 1 and set(words) <= set(header))
            or (
                row == 0
                and all(word == "-" or word.lower() in NO_UNIT or is_unit(word) for word in words)
                and (nameless or numbers)
                and (nameless or any(is_unit(texts_of_row[i]) for i in numbers))
            )
        ):
            keep[row] = False
        elif totals[row] and (any(sums(row)) or any(is_total(texts_of_row[i]) for i in needed)):
            keep[row] = False
            if not any(sums(row) or [True]):
                findings.problems.warn(
                    address, "This row is left out as a total, though it is not the sum of the others."
                )
        elif nameless and not rules and not filled[row, keys].any() and all(sums(row) or [False]):
            keep[row] = False
        elif len(words) == 1 and name_key(words[0]) not in in_use and not fault_of(cells[row, filled[row].argmax()]):
            # Below a gap, one word alone is a remark if the other rows have values, and so is a phrase.
            below = row >= footer and (last_full >= 0 or len(words[0].split()) > 2)
            lone = not rules and (len(needed) > 1 or nameless)
            if high_end(words[0]) is None and (is_note(words[0]) or below or lone):
                keep[row] = False
                findings.skip(address, f'note "{words[0][:40]}"')
        if keep[row] and (blank := [i for i in needed if not filled[row, i]]):
            keep[row] = False
            findings.problems.error(
                layout.grid.address(layout.body[row], columns[blank[0]]),
                f"{headings[blank[0]].column.name} is blank, but the row has other entries. "
                "Fill it in, or clear the row.",
            )
    return layout.body[keep]
