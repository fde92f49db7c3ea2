"""A study with single sources, solved as if customers could be split: a true bound, and nearly always good sites.

With no yes/no choice on any lane, the usual search can use its path cuts, which pricing the last leg has not.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from scxl.data.network import Network
from scxl.data.settings import COST
from scxl.methods import compromise
from scxl.methods.base import Method, NoPlan, Point, Run
from scxl.model.decisions import Decisions


def relaxed(run: Run, method: Method, start: Point, seconds: float) -> Point | None:
    """The best plan with split customers that these seconds allow, from the sites of `start`."""
    sites = Decisions(start.decisions.on, {})
    own = Run(_without_single_sources(run.net), run.session.lasting(seconds), run.audit, known=[sites])
    try:
        return own.at_true_cost(partial(_cheapest, own, method))
    except NoPlan:
        return None


def _without_single_sources(net: Network) -> Network:
    marks = net.values["single_source"]
    cells, (no,) = net.cells.extended(np.zeros((1, 4)), np.zeros(1, int), int(net.cells.role[marks.flat[0]]))
    return replace(net, cells=cells, values={**net.values, "single_source": np.full_like(marks, no)})


def _cheapest(run: Run, method: Method) -> Point:
    model = compromise.softened(run, method.model(run.net))
    return run.minimise(model, model.builder.program(), replace(method.goal(run, model, COST), ties=()))
