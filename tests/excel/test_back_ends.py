"""The add-in can only reach what the LibreOffice engine has, so each member of that is held against the
source of xlwings' real engines."""

import ast
import inspect
import re

import pytest

from scxl.excel import building, native
from tests.support import calc_engine


def classes_of(file):
    tree = ast.parse((building.xlwings_folder() / file).read_text(encoding="utf-8"))
    return {node.name: node for node in tree.body if isinstance(node, ast.ClassDef)}


def definitions(classes, owner, name):
    for node in classes[owner].body:
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == name:
            name = ast.unparse(node.value)
    found = [node for node in classes[owner].body if isinstance(node, ast.FunctionDef) and node.name == name]
    inherited = (
        definitions(classes, base.id, name) for base in classes[owner].bases if getattr(base, "id", "") in classes
    )
    found = found or next((each for each in inherited if each), [])
    if not found and f"base_classes.{owner}" in map(ast.unparse, classes[owner].bases):
        return definitions(classes_of("base_classes.py"), owner, name)
    return found


STAND_INS = [
    kind for kind in vars(calc_engine).values() if inspect.isclass(kind) and kind.__module__ == calc_engine.__name__
]
MEMBERS = [
    (kind.__name__, name, inspect.getattr_static(kind, name))
    for kind in STAND_INS
    if kind is not calc_engine.Native
    for name in dir(kind)
    if (not name.startswith("_") or name in ("__iter__", "__len__")) and not name.startswith("max_cells")
]


@pytest.mark.parametrize("file", ["_xlwindows.py", "_xlmac.py"])
def test_every_call_exists_in_the_real_engine(file):
    classes = classes_of(file)
    assert len(MEMBERS) > 70
    for owner, name, member in MEMBERS:
        found = definitions(classes, owner, name)
        if (owner, name) in (("Range", "sheet"), ("Books", "app")) and not found:
            assert f"self.{name} = {name}" in ast.unparse(classes[owner])
            continue
        assert found, f"{owner}.{name}"
        assert not any(
            isinstance(node.body[-1], ast.Raise) and "NotImpl" in ast.unparse(node.body[-1]) for node in found
        )
        if isinstance(member, property) and member.fset:
            assert any(ast.unparse(mark).endswith(".setter") for node in found for mark in node.decorator_list), (
                f"{owner}.{name}"
            )
        if inspect.isfunction(member) and name not in ("set", "open"):
            assert len(found[0].args.args) == len(inspect.signature(member).parameters), f"{owner}.{name}"


def test_every_applescript_term_is_in_excels_dictionary():
    dictionary = (building.xlwings_folder() / "mac_dict.py").read_text(encoding="utf-8")
    terms = set(re.findall(r"(?:api|window|setup)\.(\w+)", inspect.getsource(native.Mac)))
    assert len(terms) > 10
    assert not [term for term in terms if f'"{term}"' not in dictionary]


def test_the_reasons_for_reading_errors_ourselves_still_hold():
    (getter, _) = definitions(classes_of("_xlmac.py"), "Range", "raw_value")
    scope = {}
    exec(ast.unparse(getter.body[0]), scope)
    assert scope["ensure_2d"]([[1], [2]]) is None
    assert "-2146826243" not in (building.xlwings_folder() / "_xlwindows.py").read_text(encoding="utf-8")
