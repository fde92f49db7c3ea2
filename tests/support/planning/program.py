"""Rows over named variables. An expression is a list of (key, coefficient)."""

import warnings

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

# More than any sensible quantity in the made-up networks.
BIG = 3000
ONE = ("one",)
# A key's first character gives its range: yes or no, a count, or any number. The rest are amounts.
RANGES = {"?": (0, 1), "#": (0, BIG), "~": (-np.inf, np.inf)}
# BIG times a yes/no choice that is nearly 0 must stay far below the least quantity that counts.
OPTIONS = {"mip_rel_gap": 0, "mip_feasibility_tolerance": 1e-8}


def scaled(terms, factor):
    return [(key, coefficient * factor) for key, coefficient in terms]


class Program:
    def __init__(self):
        self.rows = [([(ONE, 1)], 1, 1)]

    def add(self, terms, low=-np.inf, high=np.inf):
        self.rows.append((terms, low, high))

    def only_if(self, terms, choices):
        """The terms are 0 unless one of the choices is made."""
        self.add(terms + scaled(choices, -BIG), high=0)

    def least(self, goal, **options):
        """The goal's least value, or infinity if there is no plan. The solution is kept in `values`."""
        at = {}
        expressions, low, high = zip(*self.rows, strict=True)
        entries = [
            (factor, row, at.setdefault(key, len(at)))
            for row, terms in enumerate([*expressions, goal])
            for key, factor in terms
        ]
        factors, rows, columns = zip(*entries, strict=True)
        # The milp of older scipy takes 32-bit indices only.
        places = np.array(rows, np.int32), np.array(columns, np.int32)
        matrix = coo_array((np.array(factors, float), places), (len(expressions) + 1, len(at))).tocsr()
        ranges = np.array([RANGES.get(key[0][0], (0, np.inf)) for key in at], float)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Unrecognized options")
            found = milp(
                matrix[[-1]].toarray()[0],
                constraints=LinearConstraint(matrix[:-1], np.array(low, float), np.array(high, float)),
                bounds=Bounds(*ranges.T),
                integrality=[key[0][0] in "?#" for key in at],
                options=OPTIONS | options,
            )
        if found.status == 2:
            return np.inf
        assert found.status == 0, found.message
        self.values = dict(zip(at, found.x, strict=True))
        return found.fun
