"""Putting result sheets into a planner's own workbook, leaving every other part of it byte for byte.

Saving through openpyxl would lose formula values, controls, slicers and more. So the sheets are written
to a workbook of their own, the *guest*, and its parts are then moved into the *host*.
"""

import io
import posixpath
import re
import shutil
from copy import deepcopy
from itertools import count
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from lxml import etree

from scxl.data.problems import RunError
from scxl.files.package import Element, Package, parse, relation_id, relations_part, resolve

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
TYPES = "[Content_Types].xml"
FIRST_OWN_FORMAT = 164


def _bytes(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


def _child(parent: Element, tag: str, /, **attributes: str) -> Element:
    return etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{tag}", attributes)


def _section(root: Element, name: str, after: tuple[str, ...]) -> Element:
    """A child of the root, made in its proper place if it is missing."""
    found = root.find(MAIN + name)
    if found is None:
        found = etree.Element(MAIN + name)
        earlier = [at for at, child in enumerate(root) if child.tag in (MAIN + tag for tag in after)]
        root.insert(max(earlier, default=-1) + 1, found)
    return found


def is_signed(host: Package) -> bool:
    return any(name.lower().startswith("_xmlsignatures/") for name in host.archive.namelist())


def planners_objects(host: Package, part: str) -> bool:
    """Whether a sheet has a Table or a PivotTable. scxl makes neither, and formulas elsewhere may point at them."""
    return any(link.kind in ("table", "pivotTable") for link in host.relations(part))


class _Graft:
    def __init__(self, host: Package, guest: Package) -> None:
        self.host, self.guest = host, guest
        self.types, self.book = parse(host.read(TYPES)), parse(host.read(host.workbook))
        self.links = parse(host.read(relations_part(host.workbook)))
        self.written: dict[str, bytes] = {}
        self.dropped: set[str] = set()
        if is_signed(host):
            raise RunError(
                "This workbook is digitally signed, and adding sheets would break the signature. Write to another "
                "file with -o, or use a copy without the signature."
            )
        if not self.book.tag.startswith(MAIN):
            raise RunError(
                "This is a Strict Open XML file. Save it as an ordinary Excel Workbook, or write to another with -o."
            )

    def free_name(self, like: str) -> str:
        stem, suffix = re.findall(r"(.*?)\d*(\.\w+)$", like)[0]
        return next(
            name for n in count(1) if (name := f"{stem}{n}{suffix}") not in self.written and name not in self.host
        )

    def relate(self, kind: str, part: str) -> str:
        used = {link.get("Id") for link in self.links}
        key = next(f"rId{n}" for n in count(1) if f"rId{n}" not in used)
        target = posixpath.relpath(part, posixpath.dirname(self.host.workbook) or ".")
        _child(self.links, "Relationship", Id=key, Type=f"{RELATIONS}/{kind}", Target=target)
        return key

    def adopt(self, part: str, name: str, content: bytes | None = None) -> None:
        """Copy a part of the guest under a new name, with all that it refers to."""
        self.written[name] = self.guest.read(part) if content is None else content
        known = {
            entry.get("PartName") or entry.get("Extension"): entry.get("ContentType")
            for entry in parse(self.guest.read(TYPES))
        }
        if not any(entry.get("PartName", "").lower() == f"/{name.lower()}" for entry in self.types):
            _child(
                self.types,
                "Override",
                PartName=f"/{name}",
                ContentType=known.get(f"/{part}") or known[part.rpartition(".")[2]],
            )
        if relations_part(part) in self.guest:
            links = parse(self.guest.read(relations_part(part)))
            for link in links:
                child = resolve(part, link.get("Target"))
                self.adopt(child, new := self.free_name(child))
                link.set("Target", posixpath.relpath(new, posixpath.dirname(name)))
            self.written[relations_part(name)] = _bytes(links)

    def merge_styles(self) -> dict[bytes, bytes]:
        """Add the guest's cell formats to the host's, reusing any that it has, and give their new numbers."""
        part = next((link.part for link in self.host.relations(self.host.workbook) if link.kind == "styles"), None)
        if part is None or part not in self.host:
            self.adopt("xl/styles.xml", name := part or self.free_name("xl/styles.xml"))
            if part is None:
                self.relate("styles", name)
            return {}
        own, other = parse(self.host.read(part)), parse(self.guest.read("xl/styles.xml"))
        order = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs")

        def shape(element: Element) -> tuple[object, ...]:
            return element.tag, sorted(element.attrib.items()), [shape(child) for child in element]

        def number_in(name: str, element: Element) -> str:
            section = _section(own, name, order[: order.index(name)])
            wanted = shape(element)
            at = next((at for at, child in enumerate(section) if shape(child) == wanted), len(section))
            if at == len(section):
                section.append(deepcopy(element))
                section.set("count", str(len(section)))
            return str(at)

        numbers = {}
        for at, style in enumerate(other.find(MAIN + "cellXfs")):
            for name in ("font", "fill", "border"):
                style.set(f"{name}Id", number_in(f"{name}s", other.find(f"{MAIN}{name}s")[int(style.get(f"{name}Id"))]))
            if int(style.get("numFmtId")) >= FIRST_OWN_FORMAT:
                code = other.find(f"{MAIN}numFmts/*[@numFmtId='{style.get('numFmtId')}']")
                codes = {each.get("formatCode"): int(each.get("numFmtId")) for each in own.iter(MAIN + "numFmt")}
                taken = [int(each.get("numFmtId")) for each in own.iter(MAIN + "numFmt")]
                key = str(codes.get(code.get("formatCode"), max([FIRST_OWN_FORMAT - 1, *taken]) + 1))
                number_in("numFmts", etree.Element(MAIN + "numFmt", numFmtId=key, formatCode=code.get("formatCode")))
                style.set("numFmtId", key)
            for flag in ("applyFont", "applyFill", "applyNumberFormat"):
                style.set(flag, "1")
            numbers[b"%d" % at] = number_in("cellXfs", style).encode()
        self.written[part] = _bytes(own)
        return numbers

    def place_sheets(self) -> None:
        numbers, existing = self.merge_styles(), self.host.sheets()
        tabs, guest_book = self.book.find(MAIN + "sheets"), parse(self.guest.read(self.guest.workbook))
        locked = self.book.find(MAIN + "workbookProtection")
        for at, (name, link) in enumerate(self.guest.sheets().items()):
            xml = self.guest.read(link.part).replace(b' tabSelected="1"', b"", 1)
            xml = re.sub(rb'(<c r="\w+" s=")(\d+)', lambda match: match[1] + numbers.get(match[2], match[2]), xml)
            if name in existing:
                part = existing[name].part
                if planners_objects(self.host, part):
                    raise RunError(
                        f'The sheet "{name}" has a Table or a PivotTable of yours, which writing the results would '
                        "delete. Rename that sheet, or use Table Design > Convert to Range, or write to another "
                        "file with -o."
                    )
                tab = next(tab for tab in tabs if relation_id(tab) == existing[name].id)
                xml = self._replace(part, xml)
            else:
                if locked is not None and locked.get("lockStructure") in ("1", "true"):
                    raise RunError(
                        "The workbook's structure is protected, so no sheet can be added. "
                        "Use Review > Protect Workbook to lift that, or write to another file with -o."
                    )
                part = self.free_name("xl/worksheets/sheet.xml")
                tab = _child(tabs, "sheet", name=name, sheetId=str(max(int(tab.get("sheetId")) for tab in tabs) + 1))
                tab.set(f"{{{RELATIONS}}}id", self.relate("worksheet", part))
            self.adopt(link.part, part, xml)
            position = tabs.index(tab)
            in_view = any(int(view.get("activeTab", 0)) == position for view in self.book.iter(MAIN + "workbookView"))
            tab.set("state", "visible" if in_view else guest_book.find(MAIN + "sheets")[at].get("state", "visible"))
            for name in ("_xlnm._FilterDatabase", "_xlnm.Print_Titles"):
                self._move_name(name, guest_book, at, position)

    def _replace(self, part: str, xml: bytes) -> bytes:
        """Make way for a new version of a sheet, which keeps the code name that macros know it by."""
        old = self.host.read(part)
        self.dropped.add(part)
        # The planner's formulas that point at this sheet hold its old values until Excel calculates them.
        after = ("sheets", "functionGroups", "externalReferences", "definedNames")
        _section(self.book, "calcPr", after).set("fullCalcOnLoad", "1")
        if re.search(rb"<(\w+:)?f[ >/]", old):
            for link in [link for link in self.links if link.get("Type").endswith("/calcChain")]:
                self.dropped.add(resolve(self.host.workbook, link.get("Target")))
                self.links.remove(link)
        code = re.search(rb'sheetPr[^>]*( codeName="[^"]*")', old[:4000])
        return xml.replace(b"<sheetPr", b"<sheetPr" + code[1], 1) if code else xml

    def _move_name(self, name: str, guest_book: Element, at: int, position: int) -> None:
        query = f"{MAIN}definedNames/*[@name='{name}'][@localSheetId='%d']"
        for old in self.book.findall(query % position):
            old.getparent().remove(old)
        names = _section(self.book, "definedNames", ("sheets", "functionGroups", "externalReferences"))
        for new in guest_book.findall(query % at):
            new.set("localSheetId", str(position))
            names.append(new)
        if not len(names):
            self.book.remove(names)

    def orphans(self) -> set[str]:
        """The dropped parts, and the drawings and charts that only they led to."""

        def reach(parts: set[str], barred: set[str]) -> set[str]:
            while more := {link.part for part in parts for link in self.host.relations(part)} - parts - barred:
                parts = parts | more
            return parts

        lost = reach(self.dropped, set()) - reach({""}, self.dropped)
        return {name.lower() for part in lost for name in (part, relations_part(part))}


def graft(host: Package, sheets: bytes, output: BinaryIO) -> None:
    """Write the host with the guest workbook's sheets added, or in place of those of the same name."""
    work = _Graft(host, Package(ZipFile(io.BytesIO(sheets))))
    work.place_sheets()
    gone = work.orphans() - {name.lower() for name in work.written}
    for entry in [entry for entry in work.types if entry.get("PartName", "")[1:].lower() in gone]:
        work.types.remove(entry)
    changed = {
        TYPES: _bytes(work.types),
        host.workbook: _bytes(work.book),
        relations_part(host.workbook): _bytes(work.links),
    }
    changed |= work.written
    replaced = gone | {name.lower() for name in changed}
    with ZipFile(output, "w", ZIP_DEFLATED) as archive:
        for name, content in changed.items():
            archive.writestr(name, content)
        for entry in host.archive.infolist():
            if entry.filename.lower() not in replaced:
                copy = ZipInfo(entry.filename, entry.date_time)
                copy.compress_type = ZIP_DEFLATED
                with host.archive.open(entry) as source, archive.open(copy, "w") as target:
                    shutil.copyfileobj(source, target)
