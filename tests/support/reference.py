"""A second model of an exact network, written row by row from the manual, with a big M and none of scxl's code."""

from collections import defaultdict
from itertools import product

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

BIG = 2000
SITES = ("Suppliers", "Plants", "DCs", "Collection centres", "Recovery centres", "Recycling centres")


class Reference:
    """Expressions are lists of (variable's key, coefficient). A key that starts with "?" is a yes/no choice."""

    def __init__(self, tables, scenario=None):
        self.t = defaultdict(list, tables)
        self.rows, self.cost, self.constant = [], [], 0.0
        self.products = {row["Name"]: row["Volume"] for row in self.t["Products"]}
        self.periods = [row["Name"] for row in self.t["Periods"]] or [None]
        self.demand = defaultdict(float)
        for row in self.t["Demand"]:
            if row["Scenario"] == scenario:
                self.demand[row["Customer"], row["Product"], self.periods.index(row["Period"])] = row["Demand"]
        self.lag = int(len(self.periods) > 1)
        for kind in SITES:
            for name in dict.fromkeys(row["Name"] for row in self.t[kind]):
                self.site(kind, name, [row for row in self.t[kind] if row["Name"] == name])
        for t in range(len(self.periods)):
            self.lanes(t)
            for row in self.t["Customers"]:
                self.customer(row, t)

    def add(self, terms, low=-np.inf, high=np.inf):
        self.rows.append((terms, low, high))

    def flow(self, p, t, factor=1.0, start=None, end=None, among=None):
        lanes = [k for k in self.t["Lanes"] if start in (None, k["From"]) and end in (None, k["To"])]
        return [((k["From"], k["To"], p, t), factor) for k in lanes if among is None or among(k)]

    def reaches(self, a, b):
        dcs, seen = {row["Name"] for row in self.t["DCs"]}, {a}
        for _ in dcs:
            seen |= {k["To"] for k in self.t["Lanes"] if k["From"] in seen and k["To"] in dcs}
        return b in seen

    def site(self, kind, name, levels):
        first, choices = levels[0], [("?open", name, row.get("Level")) for row in levels]
        self.add([(y, 1) for y in choices], first.get("Status") == "Open", first.get("Status") != "Closed")
        self.cost += [(y, row.get("Fixed cost") or 0) for y, row in zip(choices, levels, strict=True)]
        for t in range(len(self.periods)):
            load, fresh = [], []
            for p in self.products:
                own = next((r for r in self.t["Production"] if (r["Plant"], r["Product"]) == (name, p)), None)
                work, use = (
                    ("work", name, p, t),
                    1 if not own or own.get("Capacity use") is None else own["Capacity use"],
                )
                self.cost.append((work, (own or {}).get("Unit cost") or first.get("Unit cost") or 0))
                load.append((work, use))
                fresh += [(work, use), *self.flow(p, t, -use, end=name, among=lambda k: self.reaches(name, k["From"]))]
                self.add([(work, 1), *self.flow(p, t, end=name), *((y, -BIG) for y in choices)], high=0)
                if own and own.get("Setup cost"):
                    self.cost.append((("?setup", name, p, t), own["Setup cost"]))
                    self.add([(work, 1), (("?setup", name, p, t), -BIG)], high=0)
                component = any(r["Component"] == p for r in self.t["Recipes"])
                offered = {"Plants": own is not None, "Suppliers": component}.get(kind, True)
                self.add([(work, 1)], high=((own or {}).get("Capacity") or BIG) * offered)
                self.balance(kind, name, first, p, t)
            sizes = [(y, -(row.get("Capacity") or BIG)) for y, row in zip(choices, levels, strict=True)]
            self.add(load + sizes, high=0)
            self.add(fresh + [(y, -(row.get("Minimum") or 0)) for y, row in zip(choices, levels, strict=True)], low=0)
            self.cost += [(key, -factor * (first.get("Idle cost") or 0)) for key, factor in fresh + sizes]

    def balance(self, kind, name, row, p, t):
        work, received, sent = (("work", name, p, t), 1), self.flow(p, t, end=name), self.flow(p, t, -1, start=name)
        stock = []
        if row.get("Holding cost") is not None:
            stock = [(("stock", name, p, t - 1), 1)] * (t > 0) + [(("stock", name, p, t), -1)] * (
                t < len(self.periods) - 1
            )
            self.cost.append((("stock", name, p, t), row["Holding cost"]))
        if kind == "Plants":
            used = [(("work", name, r["Product"], t), -r["Quantity"]) for r in self.t["Recipes"] if r["Component"] == p]
            return self.add([work, *received, *sent, *used, *stock], 0, 0)
        if kind != "Suppliers":
            self.add([(work[0], -1), *received], 0, 0)
        if kind == "Collection centres":
            self.add([(work[0], row["Scrap rate"]), *self.flow(p, t, -1, start=name, end="Melt")], 0, 0)
        if kind == "Recovery centres":
            return self.add([(("work", name, p, t - self.lag), 1)] * (t >= self.lag) + sent, 0, 0)
        return None if kind == "Recycling centres" else self.add([work, *sent, *stock], 0, 0)

    def lanes(self, t):
        fleet = []
        for lane in self.t["Lanes"]:
            volume = [((lane["From"], lane["To"], p, t), size) for p, size in self.products.items()]
            self.cost += [(key, lane["Unit cost"]) for key, _ in volume]
            self.add(volume, high=lane["Capacity"] or np.inf)
            fleet += volume * bool(lane["Mode"])
            if lane["Fixed cost"]:
                used = ("?lane", lane["From"], lane["To"], t)
                self.cost.append((used, lane["Fixed cost"]))
                self.add([*volume, (used, -BIG)], high=0)
        for mode in self.t["Modes"]:
            self.add(fleet, high=mode["Capacity"])

    def customer(self, row, t):
        name, price = row["Name"], row["Price"] or 0
        replacing = any(setting["Value"] == "yes" for setting in self.t["Settings"])
        for p in self.products:
            returned = [row.get("Return rate", 0) * self.demand[name, p, when - self.lag] for when in (t, t - 1)]
            short, need = ("short", name, p, t), self.demand[name, p, t] + replacing * returned[1]
            self.add([*self.flow(p, t, end=name), (short, 1)], need, need)
            self.add([(short, 1)], high=self.demand[name, p, t] * (row["Shortage cost"] is not None))
            self.add(self.flow(p, t, start=name), returned[0], returned[0])
            self.cost.append((short, (row["Shortage cost"] or 0) + price))
            self.constant -= price * self.demand[name, p, t]
        if row["Single source"]:
            origins = [k["From"] for k in self.t["Lanes"] if k["To"] == name]
            self.add([(("?source", origin, name, t), 1) for origin in origins], high=1)
            for origin, p in product(origins, self.products):
                self.add([((origin, name, p, t), 1), (("?source", origin, name, t), -BIG)], high=0)

    @property
    def keys(self):
        return list(dict.fromkeys(key for terms in (self.cost, *(row[0] for row in self.rows)) for key, _ in terms))

    def choices(self, prefix="?"):
        return [key for key in self.keys if key[0].startswith(prefix)]

    def solver(self):
        """A function from fixed choices to the least cost, or infinity. It branches on the choices left free."""
        at = {key: i for i, key in enumerate(self.keys)}
        matrix = np.zeros((len(self.rows) + 1, len(at)))
        for i, terms in enumerate([*(row[0] for row in self.rows), self.cost]):
            for key, factor in terms:
                matrix[i, at[key]] += factor
        rows = LinearConstraint(matrix[:-1], [float(r[1]) for r in self.rows], [float(r[2]) for r in self.rows])

        def best(fixed):
            free = [key[0].startswith("?") and key not in fixed for key in at]
            low = [fixed.get(key, 0) for key in at]
            high = [fixed.get(key, 1 if key[0].startswith("?") else np.inf) for key in at]
            found = milp(
                matrix[-1], constraints=rows, bounds=Bounds(low, high), integrality=free, options={"mip_rel_gap": 0}
            )
            return found.fun + self.constant if found.status == 0 else np.inf

        return best

    def every_way(self, prefix="?"):
        """The least cost for each setting of the choices whose key starts so."""
        keys, best = self.choices(prefix), self.solver()
        return np.array([best(dict(zip(keys, values, strict=True))) for values in product((0, 1), repeat=len(keys))])
