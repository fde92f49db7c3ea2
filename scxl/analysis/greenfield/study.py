"""The best free places for each count of sites, or the fewest that keep a promise."""

from dataclasses import dataclass

import numpy as np

from scxl.analysis.greenfield.covering import Covering, drawn_in, keeps, share_within
from scxl.analysis.greenfield.siting import Demands, place
from scxl.analysis.greenfield.space import Space
from scxl.data.arrays import Floats, Ints
from scxl.data.columns import Kind, Status
from scxl.data.figures import figures_of
from scxl.data.network import Network
from scxl.data.problems import NOWHERE, InputError, Problem, Problems
from scxl.geography.gazetteer import Town, nearest_towns
from scxl.geography.globe import EARTH_RADIUS_KM
from scxl.solving.session import Session, Watch

MOST_SITES, USUAL_COUNTS = 200, 8


@dataclass(frozen=True)
class Question:
    """With no `counts`, the fewest sites that have the `share` within `reach`. The `unit` is so many `km`."""

    counts: tuple[int, ...]
    reach: float | None
    share: float | None
    unit: str
    km: float


@dataclass(frozen=True, eq=False)
class Layout:
    """Sites, the kept ones first. `served_by` and `distance` are by customer. A town comes with its distance."""

    coordinates: Floats
    towns: list[tuple[Town, float]]
    served_by: Ints
    distance: Floats
    objective: float
    share_near: float | None


@dataclass(frozen=True, eq=False)
class Greenfield:
    """`customers`, `kept` and `plants` are nodes. The last layout is the answer, unless a promise picks another."""

    net: Network
    question: Question
    space: Space
    customers: Ints
    demand: Floats
    kept: Ints
    plants: Ints
    layouts: list[Layout]
    problems: tuple[Problem, ...]
    seconds: float
    cut_short: bool

    def keeps_promise(self, layout: Layout) -> bool:
        return self.question.share is not None and (layout.share_near or 0.0) >= self.question.share - 1e-9

    @property
    def answer(self) -> Layout:
        return next(filter(self.keeps_promise, self.layouts), self.layouts[-1])


def _places(net: Network) -> tuple[Ints, Floats, Ints, Ints]:
    """The customers with their demand, the kept DCs, and the plants that count. Raises InputError."""
    problems, demand = Problems(net.sheets), figures_of(net).demand.sum(axis=(1, 2))
    customers, kept = np.flatnonzero(demand > 0), np.flatnonzero((net.kind == Kind.DC) & (net.status == Status.OPEN))
    plants = np.flatnonzero(
        (net.kind == Kind.PLANT) & (net.status != Status.CLOSED) & (net.settings["Inbound weight"] > 0)
    )
    if not len(customers):
        problems.error(
            NOWHERE, "No customer has a Demand. List Name, City, Country and Demand on a sheet called Customers."
        )
    if net.settings["Inbound weight"] and not len(plants):
        problems.error(net.settings.address("Inbound weight"), "Inbound weight needs plants. List them on Plants.")
    located, needed = {each.node: each for each in net.located}, np.concatenate([customers, kept, plants])
    for node in needed[np.isnan(net.coordinates[needed, 0])].tolist():
        if node in located:
            problems.error(located[node].address, located[node].remark)
        else:
            cure = "its X and Y" if net.is_on_plane else "its City and Country, or its Latitude and Longitude"
            problems.error(int(net.node_address[node]), f"{net.names[node]} has no place. Type {cure}.")
    problems.raise_errors()
    return customers, demand[customers], kept, plants


def _counts(question: Question, kept: int, most: int) -> list[int]:
    asked = question.counts or range(max(kept, 1), min(kept + USUAL_COUNTS, most) + 1)
    if counts := [count for count in asked if kept <= count <= most]:
        return counts
    if min(asked) > most:
        raise InputError(
            f"The customers are in so few places that more than {most} sites would serve nobody. Ask for fewer."
        )
    raise InputError(f"{kept} DCs have Status Open, and they count among the sites. Ask for {kept} or more.")


class _Search:
    def __init__(self, demands: Demands, session: Session, seed: int) -> None:
        self.demands, self.session, self.random = demands, session, np.random.default_rng(seed)
        self.coarse, self.sites = demands.merged(self.random), demands.kept

    def go_on(self) -> bool:
        return self.session.seconds_left > 0

    def placed(self, count: int) -> Floats:
        """Counts come in rising order, and each starts from the one before."""

        def go_on() -> bool:
            self.session.report(f"Placing {count} sites")
            return self.go_on()

        self.sites = place(self.demands, self.coarse, self.sites, count, self.random, go_on)
        return self.sites

    def keeping(self, reach: float, share: float) -> list[Floats]:
        """The best sites for a few counts up to the fewest that keep the promise."""
        self.session.report("Looking for the fewest sites")
        covering = Covering(self.demands, self.coarse, reach, self.random).fewest(share, MOST_SITES, self.go_on)
        if covering is None:
            raise InputError(
                f"That promise takes more than {MOST_SITES} sites. Allow a longer distance, or a smaller share."
            )
        found: list[Floats] = []
        for count in range(max(len(self.demands.kept), len(covering) - USUAL_COUNTS + 1, 1), len(covering) + 1):
            if keeps(self.demands, sites := self.placed(count), reach, share):
                return [*found, sites]
            found.append(sites)
        return [*found[:-1], drawn_in(self.demands, covering, reach, share, self.random)]


def _layout(demands: Demands, sites: Floats, question: Question) -> Layout:
    """The free sites in order of their demand."""
    load, kept = np.bincount(demands.costs(sites).argmin(axis=0), demands.weights, len(sites)), len(demands.kept)
    sites = np.vstack([sites[:kept], sites[kept:][np.argsort(-load[kept:], kind="stable")]])
    served_by, coordinates = demands.costs(sites).argmin(axis=0), demands.space.coordinates_of(sites)
    distance = demands.space.between(sites, demands.points)[served_by, np.arange(len(served_by))]
    towns = [] if demands.space.radius is None else nearest_towns(*coordinates.T)
    near = None if question.reach is None else share_within(demands, sites, question.reach)
    in_unit = [(town, km / question.km) for town, km in towns]
    return Layout(coordinates, in_unit, served_by, distance, demands.total(sites), near)


def greenfield(net: Network, question: Question, watch: Watch) -> Greenfield:
    customers, demand, kept, plants = _places(net)
    space = Space(None if net.is_on_plane else EARTH_RADIUS_KM / question.km)
    points, kept_points, plant_points = (space.points_of(net.coordinates[each]) for each in (customers, kept, plants))
    demands = Demands(space, points, demand, kept_points, plant_points, net.settings["Inbound weight"])
    session = Session(net.settings, watch)
    search, problems = _Search(demands, session, net.settings["Seed"]), list(net.warnings)
    if question.reach is not None and question.share is not None and not question.counts:
        found = search.keeping(question.reach, question.share)
    else:
        counts = _counts(question, len(kept), len(np.unique(np.vstack([points, kept_points]), axis=0)))
        found = [search.placed(count) for count in counts]
        if len(counts) < len(question.counts):
            message = f"Only {counts[0]} to {counts[-1]} sites fit the Open DCs and the customers' places."
            problems.append(Problem("warning", message))
    layouts = [_layout(demands, sites, question) for sites in found]
    return Greenfield(
        net,
        question,
        space,
        customers,
        demand,
        kept,
        plants,
        layouts,
        tuple(problems),
        session.seconds,
        not search.go_on(),
    )
