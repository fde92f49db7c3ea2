"""One timed run, as a process of its own: `python -m tests.benchmarks.contenders WHO BOOK SECONDS`.

It reads the workbook, writes a result workbook, and prints its outcome with the clock time of each better plan.
"""

import json
import re
import sys
import time
from collections import defaultdict
from pathlib import Path


def with_scxl(path, seconds):
    import scxl
    from scxl.cli import tune_process

    tune_process()
    from scxl.solving.session import Session

    trace, searching, solve = [], [], Session.solve

    def timed(*arguments, **options):
        began = time.time()
        solution = solve(*arguments, **options)
        searching.append(time.time() - began)
        return solution

    Session.solve = timed
    watch = scxl.Watch(lambda progress: progress.best is not None and trace.append((time.time(), progress.best)))
    result = scxl.solve(path, time_limit=seconds, watch=watch)
    trace.append((time.time(), result.objective))
    result.write(path.with_suffix(".results.xlsx"))
    return {"objective": result.objective, "gap": result.gap, "trace": trace, "searching": sum(searching)}


def plain_model(sheets, strong):
    """The textbook model. Weak ties flows to a site by its capacity row alone, and to a lane's charge by the
    total demand. Strong adds a tight bound on each lane to a customer."""
    import pulp

    if "Demand" in sheets:
        demand = {(row[0], row[1]): row[2] for row in sheets["Demand"].itertuples(index=False)}
    else:
        demand = {
            (name, None): amount
            for name, amount in zip(sheets["Customers"]["Name"], sheets["Customers"]["Demand"], strict=True)
        }
    single = "Customers" in sheets and "yes" in set(sheets["Customers"].get("Single source", ()))
    goods = list(dict.fromkeys(good for _, good in demand))
    lanes = (
        [(row[0], row[1], None, row[2], row[3]) for row in sheets["Lanes"].itertuples(index=False)]
        if "Lanes" in sheets
        else []
    )
    for name, frame in sheets.items():
        keyed = "Product" in frame.columns
        for row in frame.itertuples(index=False) if " to " in name else ():
            ends = zip(frame.columns[keyed + 1 :], row[keyed + 1 :], strict=True)
            lanes += [(row[keyed], end, good, cost, 0) for end, cost in ends for good in ([row[0]] if keyed else goods)]
    problem, terms, flows = pulp.LpProblem("plain"), [], {}
    sites = {
        row["Name"]: row for kind in ("Plants", "DCs") if kind in sheets for row in sheets[kind].to_dict("records")
    }
    opened = {
        name: problem.add_variable(f"y{n}", cat="Binary") if "Fixed cost" in row else 1
        for n, (name, row) in enumerate(sites.items())
    }
    sent, received, total = defaultdict(list), defaultdict(list), sum(demand.values())
    for n, (start, end, good, cost, charge) in enumerate(lanes):
        need = demand.get((end, good))
        flow = need * problem.add_variable(f"x{n}", cat="Binary") if single else problem.add_variable(f"x{n}", 0)
        flows[start, end, good] = flow
        sent[start, good].append(flow)
        received[end, good].append(flow)
        terms.append((cost + sites[start].get("Unit cost", 0)) * flow)
        if charge:
            used = problem.add_variable(f"z{n}", cat="Binary")
            terms.append(charge * used)
            problem += flow <= (min(need, sites[start]["Capacity"]) if strong else total) * used
        elif strong and need:
            problem += flow <= need * opened[start]
    for key, amount in demand.items():
        problem += pulp.lpSum(received[key]) == amount
    for name, row in sites.items():
        terms.append(row.get("Fixed cost", 0) * opened[name])
        if "Capacity" in row:
            problem += pulp.lpSum(flow for good in goods for flow in sent[name, good]) <= row["Capacity"] * opened[name]
        for good in (good for good in goods if received[name, good]):
            problem += pulp.lpSum(received[name, good]) == pulp.lpSum(sent[name, good])
    for name, good, capacity in (
        row for kind in ("Production", "Handling") if kind in sheets for row in sheets[kind].itertuples(index=False)
    ):
        problem += pulp.lpSum(sent[name, good]) <= capacity * opened[name]
    problem += pulp.lpSum(terms)
    return problem, flows


def with_pulp(path, seconds, strong):
    import highspy
    import pandas as pd
    import pulp

    problem, flows = plain_model(pd.read_excel(path, sheet_name=None, engine="openpyxl"), strong)
    trace, log = [], path.with_suffix(".log")
    if strong:
        improving = [highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution]
        note = (lambda kind, message, out, into, data: trace.append((time.time(), out.objective_function_value)), None)
        problem.solve(
            pulp.HiGHS(msg=False, timeLimit=seconds, gapRel=1e-4, callbackTuple=note, callbacksToActivate=improving)
        )
        gap = problem.solverModel.getInfo().mip_gap
    else:
        began = time.time()
        problem.solve(pulp.PULP_CBC_CMD(msg=False, timeLimit=seconds, gapRel=1e-4, logPath=str(log)))
        text = log.read_text()
        trace = [
            (began + float(at), float(value))
            for value, at in re.findall(r"Integer solution of (\S+) .*\((\S+) seconds", text)
        ]
        bound = re.search(r"Lower bound: +(\S+)", text)
        gap = 1 - float(bound[1]) / (pulp.value(problem.objective) or 1) if bound else 0.0
    if problem.sol_status not in (pulp.LpSolutionOptimal, pulp.LpSolutionIntegerFeasible):
        return {"objective": None, "gap": None, "trace": []}
    rows = [(*key, pulp.value(flow)) for key, flow in flows.items() if pulp.value(flow) > 1e-6]
    pd.DataFrame(rows).to_excel(path.with_suffix(f".{strong}.xlsx"))
    objective = pulp.value(problem.objective)
    return {"objective": objective, "gap": gap, "trace": [*trace, (time.time(), objective)]}


if __name__ == "__main__":
    who, book, limit = sys.argv[1], Path(sys.argv[2]), float(sys.argv[3])
    print(json.dumps(with_scxl(book, limit) if who == "scxl" else with_pulp(book, limit, who == "strong")), flush=True)
