"""Every setting, declared once, and the values that one run uses."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any, Literal

from scxl.data.columns import SITE_KINDS
from scxl.data.problems import NOWHERE

COST, DETERIORATION, DELIVERY_TIME, SUPPLIER_SCORE, CO2 = OBJECTIVES = (
    "cost",
    "deterioration",
    "delivery time",
    "supplier score",
    "co2",
)
METHOD_ADVICE = {
    "rank": "Start here. Plans on one central figure for each range, then shows how low or high the cost may go.",
    "interval-uc": "You know only lows and highs, and want to keep the worst-case cost down.",
    "interval-hw": "You know only lows and highs, and want a cost that is easy to predict.",
    "fully-fuzzy": "Demand is a range, and you want low, likely and high shipments to match it.",
    "robust": "You have scenarios, and must fix the shipments before you know which comes true.",
    "stem": "You have several objectives, and want to steer to a compromise in rounds.",
    "stochastic": "You have scenarios, choose sites now, and can re-route later.",
    "regret": "As stochastic, but you do not trust the probabilities.",
    "budget": "Many costs are ranges, and you expect only some of them to go wrong at once.",
}


@dataclass(frozen=True)
class Setting:
    """One setting. A default of None depends on the method or the network, as `help` says.

    The value of a range is a float, or four corners.
    """

    name: str
    type: Literal["choice", "flag", "number", "range", "whole", "objectives", "weights", "text"]
    default: Any
    help: str
    choices: tuple[str, ...] = ()
    low: float = 0.0
    high: float = inf

    @property
    def default_text(self) -> str:
        if isinstance(self.default, bool):
            return "yes" if self.default else "no"
        if isinstance(self.default, int | float):
            return f"{self.default:g}"
        return ", ".join(self.default) if isinstance(self.default, tuple) else self.default or ""


def title_of(objective: str) -> str:
    """As at the start of a sentence or in a header."""
    return "CO2" if objective == CO2 else objective.capitalize()


def _choice(name: str, default: str | None, choices: str, help: str) -> Setting:
    return Setting(name, "choice", default, help, tuple(choices.split()))


def _share(name: str, default: float | None, help: str) -> Setting:
    return Setting(name, "number", default, help, high=1.0)


# fmt: off
SETTINGS = {setting.name: setting for setting in (
    Setting("Method", "choice", "rank", "What to do about uncertain numbers.", tuple(METHOD_ADVICE)),
    _choice("Stance", None, "optimistic middle safe",
            "Which capacities and demands to plan on. optimistic: highest capacity, lowest demand. safe: the reverse. "
            "Blank is optimistic for the interval methods, and middle for rank and budget."),
    _share("Weight", 0.5, "From 0 to 1. interval-uc: weight of the highest cost against the centre. interval-hw: of "
           "the centre against the half-width. robust: of the first of two objectives."),
    Setting("Objectives", "objectives", (COST,),
            "One or more of cost, deterioration, delivery time, supplier score and co2, with commas between."),
    Setting("Objective weights", "weights", None, "One weight for each objective, such as 0.7, 0.3. Blank is equal."),
    _choice("Fuzzy slack", "free", "free ordered",
            "fully-fuzzy: ordered also makes spare capacity grow from the low case to the high one."),
    Setting("Risk weight", "number", 0.5, "robust: how much a swing between scenarios counts against a plan."),
    *(Setting(f"{title_of(name)} risk weight", "number", None, f"robust: Risk weight for {name} alone.")
      for name in OBJECTIVES),
    Setting("Surplus penalty", "number", 0.0, "robust: paid on each unit delivered above a scenario's demand."),
    _share("Certainty", 0.9, "stem: 1 values objectives at their likely figure, 0 at their best case."),
    *(_share(f"{title_of(name)} certainty", None, f"stem: Certainty for {name} alone.") for name in OBJECTIVES),
    _share("Feasibility degree", 0.5, "stem: 1 plans on likely capacities and demands, 0 counts their whole range."),
    Setting("Last round", "whole", None, "stem: stop at this compromise, taking back later verdicts.", low=1),
    _share("CVaR weight", 0.0, "stochastic: weight of the worst scenarios against all of them."),
    Setting("CVaR level", "number", 0.9, "stochastic: 0.9 makes the worst 10% the worst scenarios.", high=0.9999),
    Setting("Budget", "number", None,
            "budget: how many cost cells go to their worst at once. Blank is the square root of their number."),
    Setting("Return lag", "whole", None, "Periods from a sale to its return. Blank is 1 with several periods, else 0."),
    Setting("Recovery lag", "whole", None, "Periods that recovery takes. Blank is 1 with several periods, else 0."),
    Setting("Replace returns", "flag", False, "Yes if a customer also receives what it returned the period before."),
    *(Setting(f"{end} {kind.noun}s", "whole", None, f"Open at {end.lower()} this many {kind.noun}s.")
      for kind in SITE_KINDS for end in ("Least", "Most")),
    Setting("Site timing", "choice", "once", "once chooses the sites for the whole study. by period lets them open, "
            "grow and close.", ("once", "by period")),
    Setting("Discount rate", "number", 0.0, "For one period, such as 8%. Each later period's money counts for that "
            "much less.", high=1.0),
    Setting("CO2 price", "range", 0.0, "Paid on each unit of CO2. It may be a range."),
    Setting("Spread", "number", 1.0, "Widens every range about its likely value: 2 doubles it, 0 removes it."),
    _choice("Solver", "auto", "auto highs cbc", "auto is the fastest. highs and cbc are there to check it."),
    Setting("Time limit", "number", 60.0, "Seconds to search. The best plan found by then is kept.", low=1e-6),
    _share("Gap", 0.0001, "Stop when no plan can be better by more than this share of the cost that decisions can "
           "change."),
    _choice("Capacity values", "quick", "quick all none",
            "For how many full capacities to work out what one more unit is worth. quick stops after about a second."),
    Setting("Draws", "whole", None, "Futures to draw. Blank is 1,000 for a stress test and 200 for a comparison.",
            low=1, high=1_000_000),
    Setting("Seed", "whole", 1, "The same seed gives the same draws."),
    _choice("Sampling", "independent", "independent together",
            "together draws all demands high or low at once, and likewise capacities, costs and prices."),
    Setting("Sweep setting", "text", None, "The setting that a sweep varies, if it is not told one."),
    Setting("Sweep values", "text", None, "What a sweep tries, such as 0, 0.5, 1. Blank tries a usual span."),
    Setting("Frontier points", "whole", 11, "How many limits on the second objective a frontier tries.", low=2),
    Setting("Greenfield sites", "text", None, "How many sites greenfield places, such as 3 or 1..8. Blank is 1..8, or "
            "the fewest that keep Greenfield share."),
    Setting("Greenfield distance", "text", None, "greenfield: how near is near, such as 300 or 200 miles."),
    _share("Greenfield share", None, "greenfield: the share of demand that must be near, such as 95%."),
    Setting("Inbound weight", "number", 0.0, "greenfield: what a unit of distance from the nearest plant counts, "
            "against 1 to a customer."),
    _choice("Decimal mark", None, "point comma", "Settles text such as 1,200. Blank judges by the other numbers."),
    _choice("Low and high columns", None, "ranges sizes",
            "Whether low and high columns of Fixed cost and Capacity are ranges or two sizes of a site."),
    Setting("Format version", "whole", 1, "The version of the workbook's layout. Leave it as it is.", low=1),
)}
# fmt: on


@dataclass(frozen=True)
class Settings:
    """The settings that were given, and the cell of each that came from the workbook."""

    given: Mapping[str, Any] = field(default_factory=dict)
    cells: Mapping[str, int] = field(default_factory=dict)

    def __getitem__(self, name: str) -> Any:
        return self.given.get(name, SETTINGS[name].default)

    def get(self, name: str, default: Any) -> Any:
        return self.given.get(name, default)

    def address(self, name: str) -> int:
        return self.cells.get(name, NOWHERE)

    def for_objective(self, objective: str, name: str) -> float:
        """`Cost certainty` if it is given, else `Certainty`; and so for their like."""
        return self.get(f"{title_of(objective)} {name.lower()}", self[name])

    def changed(self, values: Mapping[str, Any]) -> "Settings":
        cells = {name: cell for name, cell in self.cells.items() if name not in values}
        return Settings({**self.given, **values}, cells)
