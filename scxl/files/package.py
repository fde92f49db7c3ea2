"""The zip package of an .xlsx, .xlsm or .xlsb file: its parts and how they refer to each other."""

import posixpath
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote
from zipfile import ZipFile

from lxml import etree

from scxl.data import limits

Element = Any


@dataclass(frozen=True)
class Relation:
    id: str
    kind: str
    part: str


def parse(content: bytes) -> Element:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))


def relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def resolve(part: str, target: str) -> str:
    """The part that a relation of `part` points at."""
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), unquote(target))).lstrip("/")


def relation_id(element: Element) -> str:
    return next((value for name, value in element.attrib.items() if name.endswith("}id")), "")


class Package:
    """An open package. Part names match in any letter case, as they do in Excel."""

    def __init__(self, archive: ZipFile) -> None:
        limits.require_bytes(sum(entry.file_size for entry in archive.infolist()))
        self.archive = archive
        self._entries = {entry.filename.lower(): entry for entry in archive.infolist()}
        self.workbook = next((r.part for r in self.relations("") if r.kind == "officeDocument"), "")

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._entries

    def read(self, part: str) -> bytes:
        return self.archive.read(self._entries[part.lower()])

    def relations(self, part: str) -> list[Relation]:
        if relations_part(part) not in self:
            return []
        return [
            Relation(entry.get("Id"), entry.get("Type").rpartition("/")[2], resolve(part, entry.get("Target")))
            for entry in parse(self.read(relations_part(part))).iterfind("{*}Relationship")
            if entry.get("TargetMode") != "External"
        ]

    def sheets(self) -> dict[str, Relation]:
        """Each sheet's name and part, in the order of the tabs."""
        relations = {relation.id: relation for relation in self.relations(self.workbook)}
        listed = parse(self.read(self.workbook)).iterfind("{*}sheets/{*}sheet")
        return {s.get("name"): relations[relation_id(s)] for s in listed if relation_id(s) in relations}
