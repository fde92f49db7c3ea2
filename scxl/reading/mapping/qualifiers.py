"""Which dimensions each column has, and which other column a unit turns it into."""

from dataclasses import dataclass, replace

from scxl.data import schema
from scxl.data.columns import Column, Table, Type
from scxl.reading.text.units import KG_IN, LOADS, Dimensions, dimensions_of


@dataclass(frozen=True)
class Shape:
    """What a column's numbers are. Each text names the family of units that must agree: goods, weight and so on."""

    money: bool = False
    amount: str = ""
    per_amount: str = ""
    length: bool = False
    per_length: bool = False
    time: bool = False
    per_period: bool = False


GOODS, WEIGHT, VOLUME, EMISSIONS, LOAD = "goods", "weight", "volume", "emissions", "load"
_SHAPES = {
    Shape(money=True): "Fixed cost, Startup cost, Closing cost",
    Shape(money=True, per_period=True): "Operating cost, Setup cost",
    Shape(money=True, per_amount=GOODS): "Unit cost, Idle cost, Price, Shortage cost, Value, Penalty",
    Shape(money=True, per_amount=GOODS, per_period=True): "Holding cost",
    Shape(money=True, per_amount=GOODS, per_length=True): "Rate",
    Shape(money=True, per_amount=LOAD): "Cost per load, Minimum charge",
    Shape(amount=GOODS, per_period=True): "Demand, Capacity, Minimum, From quantity, At least, At most",
    Shape(amount=GOODS): "Opening stock, Least stock",
    Shape(amount=VOLUME): "Storage capacity",
    Shape(amount=VOLUME, per_amount=LOAD): "Load size",
    Shape(amount=WEIGHT, per_amount=LOAD): "Load weight",
    Shape(amount=VOLUME, per_amount=GOODS): "Volume",
    Shape(amount=WEIGHT, per_amount=GOODS): "Weight",
    Shape(amount=EMISSIONS, per_amount=GOODS): "CO2",
    Shape(amount=EMISSIONS, per_amount=WEIGHT, per_length=True): "CO2 rate",
    Shape(length=True): "Distance, Within distance, Longest distance, X, Y",
    Shape(time=True): "Time, Within time",
    Shape(length=True, time=True): "Speed",
}
_BY_NAME = {name: shape for shape, names in _SHAPES.items() for name in names.split(", ")}
_BY_FIELD = {
    "shipped": Shape(amount=GOODS),
    "paid": Shape(money=True),
    **dict.fromkeys(("lane_fixed_cost", "band_fixed_cost"), Shape(money=True, per_period=True)),
    **dict.fromkeys(("lane_capacity", "lane_minimum", "mode_capacity"), Shape(amount=VOLUME, per_period=True)),
}
# These are in the planner's own terms, such as hours for each unit, and nothing else has to agree with them.
_FREE = ("Capacity use", "Quantity", "Score", "Priority", "Give up", "Target")


def shape_of(column: Column) -> Shape | None:
    return _BY_FIELD.get(column.field) or _BY_NAME.get(column.name)


def as_meant(column: Column, unit: Dimensions) -> Dimensions:
    """With the short ways of writing spelt out: "Cost ($, t)" is for each tonne, and "Distance (m)" is in metres."""
    shape = shape_of(column) or Shape()
    if shape.money and shape.per_amount and unit.amount and not unit.per_amount:
        unit = replace(unit, amount="", per_amount=unit.amount)
    if shape.per_length and unit.length and not unit.per_length:
        unit = replace(unit, length="", per_length=unit.length)
    if shape.length and unit.scale == 1e6 and not unit.length:
        unit = replace(unit, scale=0, length="metre")
    if column.name == "Capacity" and unit.time in ("h", "minute") and not unit.amount:
        unit = replace(unit, time="", amount=unit.time)
    if shape.per_period and unit.time and not unit.per_time:
        unit = replace(unit, time="", per_time=unit.time)
    return replace(unit, per_time="") if column.name == "Storage capacity" else unit


def misfit(column: Column, unit: Dimensions) -> str:
    """The part of a unit that this column cannot have, in words. Empty if all of it fits."""
    shape, unit = shape_of(column), as_meant(column, unit)
    if column.name in _FREE and shape is None:
        allowed = set(unit.stated) - {"scale", "per_scale"}
    elif shape is None:
        allowed = {"share"} if column.type is Type.SHARE or column.field == "deterioration" else set()
    else:
        has = {
            "scale": True,
            "currency": shape.money,
            "amount": shape.amount,
            "length": shape.length,
            "time": shape.time and not shape.length,
            "per_scale": shape.per_amount or shape.per_length,
            "per_amount": shape.per_amount and (shape.per_amount != LOAD or unit.per_amount in LOADS),
            "per_length": shape.per_length,
            "per_time": shape.per_period or (shape.time and shape.length),
        }
        allowed = {name for name, it_has in has.items() if it_has}
    for name, value in unit.stated.items():
        if name not in allowed:
            word = "%" if name == "share" else f"{value:,.0f}s" if "scale" in name else value
            return f"per {word}" if name.startswith("per_") else f"in {word}"
    return ""


def fits(column: Column, text: str) -> bool:
    unit = dimensions_of(text)
    return unit is not None and column.type not in (Type.NAME, Type.CHOICE) and not misfit(column, unit)


def column_for(column: Column, text: str, table: Table) -> Column:
    """The column that this one is with this unit: a cost per km is a Rate, and a fixed cost per year recurs."""
    unit = dimensions_of(text)
    if unit is None:
        return column
    name, meant = column.name, ""
    is_freight = table in (schema.LANES, schema.LANE_RATES, schema.MODES)
    if is_freight and name in ("Unit cost", "Rate", "Cost per load", "Fixed cost"):
        if unit.per_length and name != "Fixed cost":
            meant = "Rate"
        elif unit.per_amount in LOADS:
            meant = "Cost per load"
    elif is_freight and name == "Capacity" and unit.per_amount in LOADS:
        meant = "Load weight" if unit.amount in KG_IN else "Load size"
    elif name == "CO2" and unit.per_length:
        meant = "CO2 rate"
    elif name in ("Fixed cost", "Unit cost") and not unit.per_amount and (unit.per_time or unit.time):
        meant = "Operating cost"
    elif name == "Operating cost" and unit.per_amount and not unit.per_time:
        meant = "Unit cost"
    return next((other for other in table.columns if other.name == meant), column)
