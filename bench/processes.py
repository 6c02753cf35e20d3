"""Whole processes, from their start to their last byte of output."""
import os
import shutil
import statistics
import subprocess
import sys
import time

import numpy as np

import generated
from peers.scipy_solve import reference

SEIQRS = "../models/seiqrs.epi"
GRID = ["--vary", "beta=0.1:0.8:1000", "--vary", "h=0.1:1:500", "--output", "final(I)"]


def run_once(build, command):
    """The seconds and the peak megabytes. Standard output is left in the file `output`."""
    with open(build / "output", "w") as output:
        start = time.perf_counter()
        subprocess.run(["/usr/bin/time", "-f", "%M", "-o", build / "memory", *command], stdout=output, check=True)
        seconds = time.perf_counter() - start
    return seconds, int((build / "memory").read_text()) / 1024


def summary(runs):
    """The median seconds and the most megabytes."""
    return statistics.median(seconds for seconds, _ in runs), max(megabytes for _, megabytes in runs)


def measure(build, command, repeats=5, cold=False):
    runs = []
    for _ in range(repeats + (0 if cold else 1)):
        if cold:
            shutil.rmtree(os.environ["EPILANG_CACHE"], ignore_errors=True)
        runs.append(run_once(build, command))
    return summary(runs[-repeats:])


def epic(build, *arguments, **options):
    return measure(build, [build / "epic/epic", *arguments], **options)


def sweep_error(build, command):
    """The largest relative error over 100 rows of a sweep. This run also fills the cache."""
    run_once(build, command)
    rows = np.loadtxt(build / "output", delimiter=",", skiprows=1)[::5003]
    return max(abs(final / reference("seiqrs", beta, h)[2] - 1) for beta, h, final in rows)


def sweep(build):
    ours = [build / "epic/epic", "sweep", SEIQRS, *GRID, "--rtol", "1e-8", "--atol", "1e-10", "--threads"]
    runs = {
        "odeint dopri5, rtol 1e-8": [build / "odeint_sweep", "dopri5", "1e-8"],
        "odeint rkf78, rtol 1e-8": [build / "odeint_sweep", "rkf78", "1e-8"],
        "epic, one thread": [*ours, "1"],
        "epic, one thread, 256 bits": [*ours, "1", "--simd", "256"],
        "epic, one thread, scalar": [*ours, "1", "--simd", "off"],
        "epic, two threads": [*ours, "2"],
    }
    errors = {name: sweep_error(build, command) for name, command in runs.items()}
    # The contenders take turns, so that a slow minute of the machine falls on all of them.
    rounds = [{name: run_once(build, command) for name, command in runs.items()} for _ in range(11)]
    results = {name: (*summary([each[name] for each in rounds]), errors[name]) for name in runs}
    peer = results["odeint dopri5, rtol 1e-8"][0]
    rows = [[name, f"{s:.2f}", f"{peer / s:.1f}", f"{error:.0e}", f"{mb:.0f}"] for name, (s, mb, error) in results.items()]
    for threads in "12":
        large = ["sweep", SEIQRS, "--samples", "1e7", "--output", "final(I)", "--threads", threads, "--out", "/dev/null"]
        seconds, megabytes = epic(build, *large, repeats=1, cold=True)
        rows.append([f"epic, ten million samples, --threads {threads}", f"{seconds:.2f}", "", "", f"{megabytes:.0f}"])
    return [["run", "seconds", "ratio to dopri5", "achieved error", "MB"], *rows]


def startup(build):
    sympy, _ = measure(build, [sys.executable, "peers/sympy_r0.py", "seiqrs"], repeats=11)
    compiler = ["g++", "-std=c++20", "-O3", "-march=native", "peers/odeint_sweep.cpp", "-o", build / "again"]
    gcc, _ = measure(build, compiler, repeats=3, cold=True)
    runs = [
        ("`r0`", epic(build, "r0", SEIQRS, repeats=11), "SymPy script", sympy),
        ("`simulate`, cached", epic(build, "simulate", SEIQRS, repeats=11), "SymPy script", sympy),
        ("`compile`, cold", epic(build, "compile", SEIQRS, "--out", build / "out", cold=True), "g++ on the odeint sweep", gcc),
    ]
    rows = [[name, f"{s:.2f}", peer, f"{theirs:.2f}", f"{s / theirs:.2f}"] for name, (s, _), peer, theirs in runs]
    return [["command on SEIQRS", "seconds", "peer", "its seconds", "share of the peer's time"], *rows]


def algebra(build):
    base, _ = epic(build, "r0", "../models/sir.epi", repeats=9)
    models = {
        "SIDARTHE": "../models/sidarthe.epi",
        "30 stages": generated.chain(build, 30, moves_back=False),
        "6 stages with moves back": generated.chain(build, 6, moves_back=True),
    }
    extra = {name: epic(build, "r0", path, repeats=9)[0] - base for name, path in models.items()}
    try:
        script = subprocess.run([sys.executable, "peers/sympy_r0.py", "chain"], capture_output=True, check=True, timeout=30)
        sympy = f"{float(script.stdout.split()[-1]):.2f}"
    except subprocess.TimeoutExpired:
        sympy = "stopped at 30"
    rows = [[f"`r0`, {name}", f"{base + seconds:.2f}", f"{seconds:.2f}"] for name, seconds in extra.items()]
    rows.append(["SymPy, 6 stages with moves back, without its start-up", "", sympy])
    for name in ("seiqrs", "lockdown", "masks", "tracing", "vaccination"):
        rows.append([f"`analyze`, {name}", f"{epic(build, 'analyze', f'../models/{name}.epi', repeats=3)[0]:.2f}", ""])
    return [["run", "seconds", "beyond start-up"], ["`r0`, SIR, which stands for start-up", f"{base:.2f}", ""], *rows]


def scale(build):
    rows = []
    for regions, dense in ((32, True), (32, False), (320, False)):
        path = generated.regions(build, regions, dense)
        runs = [
            epic(build, "simulate", path, repeats=3, cold=True),
            epic(build, "simulate", path, repeats=3),
            epic(build, "r0", path, repeats=3),
        ]
        name = f"{regions} regions, {'dense' if dense else 'sparse'}"
        rows.append([name, f"{64 * regions:,}", *(f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in runs)])
    return [["16 ages in", "states", "`simulate`, cold", "`simulate`, cached", "`r0`"], *rows]


def stochastic(build):
    flows = {"sirs": "infection recovery waning", "seirs": "birth infection onset recovery waning death"}
    runs, rows = "200", []
    for name, labels in flows.items():
        peer = measure(build, [build / "gillespie", name, runs], repeats=3)[0] / int((build / "output").read_text())
        events = " + ".join(f"cumulative({label})" for label in labels.split())
        command = ["simulate", f"models/{name}.epi", "--stochastic", "--method", "exact", "--runs", runs, "--every", "1000"]
        ours = []
        for threads in "12":
            seconds, _ = epic(build, *command, "--output", events, "--threads", threads, repeats=3)
            ours.append(seconds / np.loadtxt(build / "output", delimiter=",", skiprows=1)[:, 2].sum())
        rows.append([name.upper(), *(f"{1e9 * each:.1f}" for each in (peer, *ours)), f"{peer / ours[0]:.2f}"])
    return [["model", "C++", "epic, one thread", "epic, two threads", "ratio, one thread"], *rows]
