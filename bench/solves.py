"""Warm solves at equal achieved error, and the work-precision plot."""
import os
import subprocess
import sys

import matplotlib.pyplot as plt
import numpy as np

from peers.scipy_solve import reference

TARGETS = [1e-5, 1e-8]
TOLERANCES = [f"{10 ** (-half / 2):.3g}" for half in range(6, 25)]

# The title, the model, the parameter that changes, and the size below which a compartment's error counts as absolute.
PROBLEMS = {
    "seiqrs": ("SEIQRS", "../models/seiqrs.epi", "β", 1e-2),
    "sidarthe": ("SIDARTHE", "../models/sidarthe.epi", "α", 1e-6),
    "ages": ("16-age SEIR", "models/ages.epi", "q", 1e-4),
    "robertson": ("Robertson", "models/robertson.epi", "k", 1e-6),
}


def commands(build, name):
    _, model, parameter, _ = PROBLEMS[name]
    explicit = {f"odeint {pair}": [build / "odeint", pair, name] for pair in ("dopri5", "rkf78")}
    return {
        "EpiLang": [build / "warm/Warm", "single", model, parameter],
        "EpiLang ensemble": [build / "warm/Warm", "ensemble", model, parameter],
        **({} if name == "robertson" else explicit),
        "CVODE": [build / "cvode", name],
        "deSolve": ["Rscript", "peers/desolve.R", build / "desolve.so", name],
        "SciPy": [sys.executable, "-B", "peers/scipy_solve.py", name],
    }


def curve(command, name, exact, copies):
    """The errors, and the microseconds for each solve while so many copies of the program run at once."""
    floor = PROBLEMS[name][3]
    running = [subprocess.Popen([*command, str(floor), *TOLERANCES], stdout=subprocess.PIPE) for _ in range(copies)]
    tables = [np.loadtxt(process.stdout) for process in running]
    errors = np.max(np.abs(tables[0][:, 1:] - exact) / (np.abs(exact) + floor), axis=1)
    return errors, 1 / sum(1 / table[:, 0] for table in tables)


def time_at(target, errors, times):
    """A line through the log-log points within two decades of the target, so that no one lucky tolerance decides."""
    near = np.abs(np.log10(errors / target)) <= 2
    return np.exp(np.polyval(np.polyfit(np.log(errors[near]), np.log(times[near]), 1), np.log(target)))


def draw(curves, path):
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "bench"})
    figure, panels = plt.subplots(2, 2, figsize=(9, 7.5))
    solvers = list(curves["seiqrs"])
    for panel, (name, lines) in zip(panels.flat, curves.items()):
        for solver, (errors, times) in lines.items():
            panel.loglog(errors, times, ".-", color=f"C{solvers.index(solver)}", label=solver, linewidth=1)
        panel.set(title=PROBLEMS[name][0], xlabel="achieved error", ylabel="µs per solve", xlim=(1e-2, 1e-12))
        panel.minorticks_off()
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="lower center", ncol=4)
    figure.tight_layout(rect=(0, 0.07, 1, 1))
    figure.savefig(path, metadata={"Date": None})
    figure.savefig(path.with_suffix(".png"))


def compare(build):
    curves, rows = {}, []
    solvers = list(commands(build, "seiqrs"))
    for name, (title, *_) in PROBLEMS.items():
        exact, programs = reference(name), commands(build, name)
        curves[name] = {solver: curve(command, name, exact, 1) for solver, command in programs.items()}
        best = min(list(programs)[2:], key=lambda peer: time_at(TARGETS[-1], *curves[name][peer]))
        ours, theirs = (curve(programs[solver], name, exact, os.cpu_count()) for solver in (solvers[1], best))
        for target in TARGETS:
            times = {solver: time_at(target, *points) for solver, points in curves[name].items()}
            fastest = min(list(times.values())[2:])
            ratios = [fastest / times[solvers[0]], fastest / times[solvers[1]]]
            together = f"{time_at(target, *theirs) / time_at(target, *ours):.1f}" if target == TARGETS[-1] else ""
            cells = [f"{times[solver]:.{2 if times[solver] < 10 else 0}f}" if solver in times else "" for solver in solvers]
            rows.append([title, f"{target:.0e}".replace("-0", "-"), *cells, *(f"{ratio:.1f}" for ratio in ratios), together])
    draw(curves, build / "work-precision.svg")
    return [["problem", "error", *solvers, "ratio, single", "ratio, ensemble", "ratio, all cores"], *rows]
