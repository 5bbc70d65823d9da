"""What frpsees adds: to a bare OpenSeesPy loop, to starting Python, and as a record grows.

python benchmarks/overhead.py
"""

import math
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

import frpsees
from frpsees.analyses.loading import loading_of
from frpsees.analyses.model import StructuralModel
from frpsees.opensees.isolation import isolated
from frpsees.opensees.library import exit_quietly, load_opensees
from frpsees.opensees.model.commands import Model


def clock():
    """Processor time, with that of the commands that have ended."""
    spent = os.times()
    return time.process_time() + spent.children_user + spent.children_system


def best_of(runs, work):
    times = []
    for _ in range(runs):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def bare_loop(assembly, push, steps):
    """The same commands and steps, keeping only force and displacement, and halving if it must."""
    ops, record, top = load_opensees(), [], assembly.floors[0]

    def step(size):
        if not ops.analyze(1):
            return record.append((ops.nodeDisp(top, 1), ops.getTime()))
        ops.integrator("DisplacementControl", top, 1, size / 2)
        step(size / 2), step(size / 2)
        return ops.integrator("DisplacementControl", top, 1, size)

    Model(commands=assembly.standing).run()
    ops.system("BandGeneral")
    ops.test("NormUnbalance", assembly.tolerance, 20)
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static", "-noWarnings")
    ops.analyze(10)
    ops.loadConst("-time", 0.0)
    push.pattern(assembly).run()
    for target, largest in push.path(assembly.structure):
        distance = target - ops.nodeDisp(top, 1)
        count = math.ceil(abs(distance) / largest - 1e-9)
        ops.integrator("DisplacementControl", top, 1, distance / count)
        for _ in range(count):
            step(distance / count)
            if len(record) >= steps:
                return


def cyclic_overhead(name):
    column = frpsees.load_column(name)
    model, steps = StructuralModel.of(column), len(frpsees.cyclic(column).curves.force) - 1
    push = loading_of(model).push(column)
    ours = best_of(7, lambda: frpsees.cyclic(column))
    bare = best_of(7, lambda: isolated(bare_loop, model.assembly(), push, steps))
    print(f"cyclic {name}, {steps} steps: {ours:.3f} s, {ours / bare:.2f} times a bare loop")


def start_up():
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}

    def seconds(*arguments):
        command = [sys.executable, *arguments]
        return best_of(7, lambda: subprocess.run(command, capture_output=True, env=environment))

    numpy = seconds("-c", "import numpy")
    for arguments in (["--help"], ["check", "ASC-2NS", "--no-simulation"]):
        ours = seconds("-m", "frpsees", *arguments)
        print(f"frpsees {' '.join(arguments)}: {ours:.2f} s, {ours / numpy:.1f} times import numpy")


def long_record(rows, folder):
    phase = np.linspace(0, 80 * np.pi, rows)
    displacement = phase / 5 * np.sin(phase)
    record = np.column_stack([displacement, 100 * np.tanh(displacement / 8 + np.cos(phase))])
    path = Path(folder, "record.csv")
    np.savetxt(path, record, "%.5f", ",", header="displacement (mm),force (kN)", comments="")
    seconds = best_of(2, lambda: frpsees.indices(path))
    tracemalloc.start()
    frpsees.indices(path)
    megabytes = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(f"indices, {rows} rows: {seconds:.2f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    exit_quietly()
    for specimen in ("ASC-2NS", "ASC-6NS"):
        cyclic_overhead(specimen)
    start_up()
    with tempfile.TemporaryDirectory() as scratch:
        for count in (100_000, 1_000_000):
            long_record(count, scratch)
