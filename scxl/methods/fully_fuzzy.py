"""Fuzzy flows: one copy for each corner of the data (Bashiri and Sherafati)."""

import numpy as np

from scxl.data.figures import figures_of
from scxl.data.network import Network
from scxl.data.plan import LAYER_OF_CORNER
from scxl.data.program import Linear
from scxl.data.uncertain import CORNER
from scxl.methods import wording
from scxl.methods.base import Goal, Method, Run
from scxl.model.supply_chain import Model


def _lay_out(model: Model) -> None:
    net = model.net
    flat_top = (net.cells.corners[:, 1] < net.cells.corners[:, 2]).any()
    corners = (0, 1, 2, 3) if flat_top else (0, 1, 3) if net.cells.ranged.any() else (0,)
    figures = [figures_of(net, CORNER[k], CORNER[k]) for k in corners]
    shares = np.bincount(LAYER_OF_CORNER[len(corners)]) / 4
    model.add_corners(figures, shares, net.settings["Fuzzy slack"] == "ordered")


def _goal(run: Run, model: Model, objective: str) -> Goal:
    layers = enumerate(LAYER_OF_CORNER[len(model.layers)])
    linear = sum((model.value(layer, objective, CORNER[k]) * 0.25 for k, layer in layers), Linear())
    return Goal(objective, linear, lambda audit: float(audit.total(objective).mean()), burden="rising")


def _assumptions(net: Network) -> list[str]:
    notes = [
        "Shipments are ranges too: the low ones meet low demands with low capacities at low costs, and likewise "
        "the likely and the high ones. High demand with low capacity is not covered.",
        "Sites, setups and the order from suppliers are the same in every case.",
    ]
    ordered = ["Spare capacity must not shrink from the low case to the high one (Fuzzy slack is ordered)."]
    return [*notes, *ordered * (net.settings["Fuzzy slack"] == "ordered"), *wording.of_averaging(net)]


METHOD = Method(_lay_out, _goal, _assumptions)
