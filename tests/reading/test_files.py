"""File formats, encodings, damage and size."""

import re
import struct
import sys
import zipfile

import pytest

import scxl
from scxl.data import limits
from tests.support import office
from tests.support.books import TINY, TINY_COST, rows_of, run, shipped, write_csv, write_xlsx


def problems(path):
    return "\n".join(map(str, scxl.check(path)))


def rewritten(path, part, change):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[part] = change(parts[part])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


def with_capacity(path, value):
    return write_xlsx(path, TINY, lambda book: book["Plants"].cell(2, 2, value))


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_csv_separators_and_encodings(tmp_path, encoding, separator):
    tables = {name: table.replace("North", "Zürich, Süd").replace("60", "[50, 70]") for name, table in TINY.items()}
    result = scxl.solve(write_csv(tmp_path / "a", tables, encoding, delimiter=separator))
    assert shipped(result)["Zürich, Süd", "Ann"] == 60


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Москва"), ("cp932", "東京工場"), ("cp1250", "Łódź")])
def test_a_code_page_is_found_from_the_other_files(tmp_path, encoding, name):
    tables = {sheet: table.replace("North", name) for sheet, table in TINY.items()}
    write_csv(tmp_path / "a", tables)
    assert shipped(scxl.solve(write_csv(tmp_path / "a", {"Plants": tables["Plants"]}, encoding)))[name, "Ann"] == 60


@pytest.mark.parametrize(
    "text",
    [
        "Name,Capacity\nNorth,[50, 70]\nSouth,100",
        ("sep=;\r\nName;Capacity\r\nNorth;[59,5; 60,5]\r\n;\r\nSouth;1.000,5\r\n"),
        'Name, Capacity,\rNorth, "(50, 60, 70)",\rSouth, 100,\r',
    ],
)
def test_csv_as_typed_by_hand(tmp_path, text):
    (write_csv(tmp_path / "a", TINY) / "Plants.csv").write_bytes(text.encode())
    assert scxl.solve(tmp_path / "a").objective == TINY_COST


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Name,Capacity\nNorth,1,200\nSouth,100\n", "Plants!C2: This row has more cells"),
        ('Name,Capacity\n"North,60\nSouth,100\n', "never closed"),
    ],
)
def test_broken_csv(tmp_path, text, expected):
    (write_csv(tmp_path / "a", TINY) / "Plants.csv").write_bytes(text.encode())
    assert expected in problems(tmp_path / "a")


def test_errors_and_unsaved_formulas_are_not_blanks(tmp_path):
    assert "Plants!B2: Capacity: This cell shows the error #N/A" in problems(with_capacity(tmp_path / "a.xlsx", "#N/A"))
    sheet = "xl/worksheets/sheet1.xml"
    assert "#SPILL!" in problems(rewritten(tmp_path / "a.xlsx", sheet, lambda xml: xml.replace(b"#N/A", b"#SPILL!")))
    path = with_capacity(tmp_path / "b.xlsx", "=30*2")
    assert "Plants!B2: Capacity: This formula has no saved value" in problems(path)
    rewritten(path, sheet, lambda xml: re.sub(rb"<v\s*/>|<v></v>", b"<v>0</v>", xml))
    assert "no saved value" in problems(path)
    assert scxl.solve(rewritten(path, sheet, lambda xml: xml.replace(b"<v>0</v>", b"<v>60</v>"))).objective == TINY_COST


def test_a_formula_that_gives_empty_text_is_blank(tmp_path):
    path = rewritten(
        with_capacity(tmp_path / "a.xlsx", '=""'),
        "xl/worksheets/sheet1.xml",
        lambda xml: xml.replace(b'r="B2"', b'r="B2" t="str"'),
    )
    assert scxl.solve(path).objective == 130


def test_sheet_xml_with_a_prefix_or_without_addresses(tmp_path):
    def prefixed(xml):
        return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")

    for change in (prefixed, lambda xml: re.sub(rb' r="\w+"', b"", xml)):
        path = rewritten(with_capacity(tmp_path / "a.xlsx", "=1"), "xl/worksheets/sheet1.xml", change)
        assert problems(path).startswith("Plants!B2: Capacity: This formula")


@pytest.mark.parametrize("form", ["xlsx", "xlsm", "xls", "ods"])
def test_formats_as_libreoffice_saves_them(tmp_path, form):
    books = [
        with_capacity(tmp_path / f"{n}.xlsx", value) for n, value in enumerate(["=30*2", "=1/0", "=DATE(2026,3,7)"])
    ]
    write_xlsx(books[2], TINY, lambda book: setattr(book["Plants"].cell(2, 2, 46088), "number_format", "d-mmm"))
    good, wrong, dated = office.convert(books, form, tmp_path / "out")
    assert scxl.solve(good).objective == TINY_COST
    assert "Plants!B2: Capacity: This cell shows the error #DIV/0!" in problems(wrong)
    assert "Plants!B2: Capacity: This is a date" in problems(dated)


def write_xlsb(path, tables):
    """The few records that an .xlsb needs. A cell of #N/A becomes an error value."""

    def record(kind, data=b""):
        return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(data)]) + data

    def wide(text):
        return struct.pack("<I", len(text)) + text.encode("utf-16-le")

    def cell(column, value):
        head = struct.pack("<II", column, 0)
        if value == "#N/A":
            return record(3, head + b"\x2a")
        return record(6, head + wide(value)) if isinstance(value, str) else record(5, head + struct.pack("<d", value))

    def relations(*links):
        kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = "".join(f'<Relationship Id="r{n}" Type="{kind}/{k}" Target="{t}"/>' for n, (k, t) in enumerate(links))
        return f'<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{each}</Relationships>'

    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("_rels/.rels", relations(("officeDocument", "xl/workbook.bin")))
        archive.writestr(
            "xl/_rels/workbook.bin.rels",
            relations(*(("worksheet", f"worksheets/sheet{n}.bin") for n in range(len(tables)))),
        )
        tabs = b"".join(
            record(156, struct.pack("<II", 0, n + 1) + wide(f"r{n}") + wide(name)) for n, name in enumerate(tables)
        )
        archive.writestr("xl/workbook.bin", record(131) + record(143) + tabs + record(144) + record(132))
        for n, table in enumerate(tables.values()):
            rows = (
                record(0, struct.pack("<I", r) + bytes(13)) + b"".join(cell(*at) for at in enumerate(row))
                for r, row in enumerate(rows_of(table))
            )
            size = record(148, struct.pack("<4I", 0, 9, 0, 9))
            archive.writestr(
                f"xl/worksheets/sheet{n}.bin",
                record(129) + size + record(145) + b"".join(rows) + record(146) + record(130),
            )
    return path


def test_xlsb(tmp_path):
    assert scxl.solve(write_xlsb(tmp_path / "a.xlsb", TINY)).objective == TINY_COST
    broken = write_xlsb(tmp_path / "b.xlsb", TINY | {"Plants": TINY["Plants"].replace("100", "#N/A")})
    assert "Plants!B3: Capacity: This cell shows the error #N/A" in problems(broken)


def test_damaged_locked_and_missing_files(tmp_path):
    whole = write_xlsx(tmp_path / "a.xlsx", TINY).read_bytes()
    locked = b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le")
    for content, cause in (
        (b"", "empty"),
        (b"hello", "not a workbook"),
        (whole[:2000], "damaged"),
        (locked, "password"),
    ):
        (tmp_path / "b.xlsx").write_bytes(content)
        assert cause in problems(tmp_path / "b.xlsx")
    assert "damaged" in problems(rewritten(tmp_path / "a.xlsx", "xl/worksheets/sheet3.xml", lambda xml: xml[:-300]))
    assert "There is no file" in problems(tmp_path / "c.xlsx")


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("UNPACKED_BYTES", "bytes when unpacked"),
        ("CELLS", "cells to read"),
        ("FLOWS", "possible flows"),
        ("COMBINATIONS", "combinations"),
    ],
)
def test_each_limit_refuses_in_words(tmp_path, monkeypatch, limit, words):
    monkeypatch.setattr(limits, limit, 3)
    assert re.search(f"Too large: [\\d,]+ {words}.* the limit is 3", problems(write_xlsx(tmp_path / "a.xlsx", TINY)))


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_under_a_memory_cap(tmp_path):
    import resource

    def capped(path):
        return run("solve", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (1500 << 20,) * 2))

    def formatted(xml):
        rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(9, 1_048_577))
        return xml.replace(b"</sheetData>", rows + b"</sheetData>")

    stray = write_xlsx(tmp_path / "stray.xlsx", TINY, lambda book: book["Lanes"].cell(1_048_576, 16_384, "oops"))
    done = capped(rewritten(stray, "xl/worksheets/sheet1.xml", formatted))
    assert (done.returncode, "XFD" in done.stdout) == (0, True)
    diagonal = write_xlsx(
        tmp_path / "wide.xlsx", TINY, lambda book: [book["Lanes"].cell(n * 9, n, 1) for n in range(1, 9000)]
    )
    periods = TINY | {name: [["Name"], *([f"N{n}"] for n in range(9000))] for name in ("Products", "Periods")}
    for path in (diagonal, write_xlsx(tmp_path / "deep.xlsx", periods)):
        done = capped(path)
        assert (done.returncode, "Too large" in done.stderr) == (2, True)
