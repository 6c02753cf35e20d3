"""Runs the parts of the benchmark, and prints each as a Markdown table. Usage: compare.py BUILD_FOLDER [PART...]"""
import os
import sys
from pathlib import Path

import editing
import explore
import processes
import solves

PARTS = {
    "solves": solves.compare,
    "sweep": processes.sweep,
    "startup": processes.startup,
    "algebra": processes.algebra,
    "scale": processes.scale,
    "stochastic": processes.stochastic,
    "explore": explore.explore,
    "editing": editing.editing,
}

build = Path(sys.argv[1])
os.environ["EPILANG_CACHE"] = str(build / "cache")
for part in sys.argv[2:] or PARTS:
    header, *rows = PARTS[part](build)
    print(f"\n## {part}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(row), "|", flush=True)
