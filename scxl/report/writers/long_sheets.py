"""The rows of a long sheet, written straight as XML. openpyxl is slow there, as it makes an object per cell."""

import io
import re
from collections.abc import Iterable, Mapping
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from scxl.data.problems import column_letters

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
MOST_CHARACTERS = 32_767
PLAIN_TYPES = {str, int, float, bool, type(None)}
# Text that starts so is marked as text, or Excel would take it for a formula once the cell is edited.
FORMULA_STARTS = "=+-@"
# zlib's quickest level, which makes a file a fifth larger in a third of the time.
QUICK = 1


def storable(text: str) -> str:
    return _ILLEGAL.sub("", text)[:MOST_CHARACTERS]


class RowWriter:
    def __init__(self, width: int) -> None:
        self.letters = [column_letters(column) for column in range(1, width + 1)]
        self.texts: dict[str, str] = {}
        self.rows: list[str] = []

    def add(self, number: int, values: Iterable[Any], styles: list[tuple[int, int]]) -> None:
        """Each column has two style numbers: the usual one, and the one that marks a cell as text."""
        cells = [f'<row r="{number}">']
        for letter, value, (usual, marked) in zip(self.letters, values, styles, strict=False):
            if value is None or value == "":
                cells.append(f'<c r="{letter}{number}" s="{usual}"/>')
            elif isinstance(value, str):
                style = marked if value[0] in FORMULA_STARTS else usual
                cells.append(f'<c r="{letter}{number}" s="{style}" t="inlineStr">{self._text(value)}</c>')
            elif isinstance(value, bool):
                cells.append(f'<c r="{letter}{number}" s="{usual}" t="b"><v>{value:d}</v></c>')
            else:
                cells.append(f'<c r="{letter}{number}" s="{usual}"><v>{value}</v></c>')
        self.rows.append("".join(cells) + "</row>")

    def _text(self, value: str) -> str:
        if value not in self.texts:
            content = escape(storable(value), {"\r": "&#13;"})
            self.texts[value] = f'<is><t xml:space="preserve">{content}</t></is>'
        return self.texts[value]


def with_rows(workbook: bytes, rows: Mapping[str, list[str]]) -> bytes:
    """The workbook with more rows at the end of the named parts."""
    if not any(rows.values()):
        return workbook
    output = io.BytesIO()
    with ZipFile(io.BytesIO(workbook)) as source, ZipFile(output, "w", ZIP_DEFLATED, compresslevel=QUICK) as target:
        for name in source.namelist():
            content = source.read(name)
            if rows.get(name):
                head, end, rest = content.rpartition(b"</sheetData>")
                content = head + "".join(rows[name]).encode() + end + rest
            target.writestr(name, content)
    return output.getvalue()
