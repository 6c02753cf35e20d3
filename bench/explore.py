"""How soon the live page has its answer when a slider moves."""
import json
import statistics
import subprocess
import time
import urllib.request

from peers.scipy_solve import reference

MOVES = 60


def ask(address, values):
    request = json.dumps({"scenario": None, "values": values}).encode()
    start = time.perf_counter()
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address + "run", request) as reply:
        return json.load(reply), 1000 * (time.perf_counter() - start)


def moves(build, name):
    """The milliseconds of each answer, as one slider after another goes to a new place."""
    with subprocess.Popen([build / "epic/epic", "explore", f"../models/{name}.epi"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        address = server.stdout.readline().decode().strip()
        sliders, times = ask(address, {})[0]["sliders"], []
        for move in range(MOVES):
            slider, share = sliders[move % len(sliders)], (move * 0.618) % 0.9 + 0.05
            times.append(ask(address, {slider["name"]: float(f"{slider['low'] + share * (slider['high'] - slider['low']):.6g}")})[1])
        server.terminate()
    return times


def explore(build):
    start = time.perf_counter()
    reference("seiqrs")
    peer = 1000 * (time.perf_counter() - start)
    rows = []
    for name in ("seiqrs", "lockdown", "masks", "tracing", "vaccination"):
        times = moves(build, name)
        rows.append([name, f"{statistics.median(times):.0f}", f"{max(times):.0f}", f"{statistics.median(times) / peer:.2f}"])
    return [["model", "median ms", "slowest ms", f"median over SciPy's reference solve of SEIQRS ({peer:.0f} ms)"], *rows]
