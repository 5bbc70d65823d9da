"""How long a building takes, how that grows with its size, and how it compares with a script.

python benchmarks/building.py [JOB...] [--beside CHECKOUT]

The jobs are the functions in JOBS; by default all are run. Each runs in a new process, on one core,
and is timed in seconds of the processor. With the folder of another checkout, that is timed too.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import plain_frame
import plain_school

import frpsees

ROOT = Path(__file__).parents[1]
TIED = {"joints": [{"ties": "Ø12/100 (4 legs)", "fy": 400}]}
UNIFORM = {"pushover.patterns": "uniform", "pushover.eccentricity": 0}


def school_with(changes):
    return frpsees.load_building(ROOT / "examples/school.toml", changes)


def block(lines, rows, storeys):
    """The school's frame with tied joints, on another grid and with larger columns."""
    changes = {"building.x": [4200 * n for n in range(lines)]}
    changes |= {"building.y": [5000 * n for n in range(rows)]}
    changes |= {"building.storeys": [3600, *[3300] * (storeys - 1)]}
    changes |= {"columns.2": None, "floors.2": None}
    changes |= {"columns.1.section.width": 600, "columns.1.section.depth": 600}
    changes |= {"columns.1.bars": {"diameter": 22, "per_width": 4, "per_depth": 4, "fy": 400}}
    return school_with(TIED | UNIFORM | changes)


def timed(work, *arguments, **options):
    start = time.process_time()
    result = work(*arguments, **options)
    return result, time.process_time() - start


def assessed(building):
    result, seconds = timed(frpsees.assess, building, workers=1)
    return seconds, f"{len(result.pushovers)} pushes, capacity ratio {result.capacity_ratio:.3f}"


def pushed(building):
    """The time of one push to a roof drift of 1.2 %, with that of its model and its modes."""
    height = sum(building.building.storeys)
    result, seconds = timed(frpsees.cyclic, building, history=[0.012 * height])
    before = timed(frpsees.cyclic, building, history=[1e-5 * height])[1]
    steps = f"its steps alone take {seconds - before:.1f} s"
    return seconds, f"{result.curves.force.max():.0f} kN, {megabytes():.0f} MB; {steps}"


def megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def school():
    return assessed(school_with({}))


def tied():
    """The school with ties in its joints, which then do not crack."""
    return assessed(school_with(TIED))


def uneven():
    """The same on a grid with no symmetry."""
    x, y = [0, 3600, 8400, 12600, 17400, 21300], [0, 5400, 8400, 13200]
    return assessed(school_with(TIED | {"building.x": x, "building.y": y}))


def flats():
    """The example with infills, a core, landings and joints that crack."""
    return assessed(frpsees.load_building(ROOT / "examples/block.toml"))


def design():
    result, seconds = timed(frpsees.design, school_with({}), ["example-carbon-sheet"], workers=1)
    return seconds, f"{result.rounds} wrapped buildings run"


def tower():
    """Ten storeys of 60 columns."""
    return pushed(block(10, 6, 10))


def half_tower():
    return pushed(block(10, 6, 5))


def of_size(*size):
    seconds, note = assessed(block(*size))
    return seconds, f"{np.prod(size)} columns, {megabytes():.0f} MB, {note}"


def small():
    return of_size(4, 3, 2)


def wide():
    return of_size(12, 4, 2)


def tall():
    return of_size(4, 3, 8)


def slender():
    """Not a building: the interaction diagram of a slender column, wrapped and bare."""
    column = frpsees.load_column(ROOT / "examples/slender.toml")
    return timed(frpsees.interaction, column, slender=True)[1], ""


def script_in_space():
    """The tied school pushed to its target, with its modes, beside a script in as many steps."""
    result, seconds = timed(frpsees.cyclic, school_with(TIED | UNIFORM), history=[72])
    ours = result.curves.displacement, result.curves.force
    theirs, by_hand = timed(plain_school.plain_pushover, 72, len(ours[0]) - 1)
    shears = [np.interp([20, 40, 71.9], *curve, right=np.nan).round() for curve in (ours, theirs)]
    return seconds, f"by hand {by_hand:.2f} s; kN at 20, 40 and 72 mm {shears[0]} and {shears[1]}"


def script():
    """One push of the Pavia frame, beside a script such as one would write, and its test."""
    result, seconds = timed(frpsees.pushover, frpsees.load_building("Pavia-frame"), 0.016)
    curves = result.pushovers[0].curves
    theirs, by_hand = timed(plain_frame.plain_pushover, 96.0)
    runs = {"frpsees": (curves.displacement, curves.force, *curves.floors[:2]), "by hand": theirs}
    lines = [f"by hand {by_hand:.2f} s"]
    lines += ["test: base shear 33, 48, 52 and 47 kN at 12, 36, 72 and 96 mm; floors at 31 and 60"]
    for name, (roof, shear, *floors) in runs.items():
        shears = np.interp([12, 36, 72, 96], roof, shear).round(1)
        moved = [round(float(np.interp(72, roof, floor))) for floor in floors]
        lines.append(f"{name}: base shear {shears}; floors at {moved}")
    return seconds / len(result.pushovers), "\n  ".join(lines)


JOBS = school, tied, uneven, flats, design, tower, half_tower, small, wide, tall, slender
JOBS += script_in_space, script


def in_checkout(folder, job):
    command, variables = [sys.executable, __file__, job, "--here"], {"PYTHONPATH": str(folder)}
    done = subprocess.run(command, env=os.environ | variables, stdout=subprocess.PIPE, check=True)
    return json.loads(done.stdout)


def main():
    jobs, parser = {job.__name__: job for job in JOBS}, argparse.ArgumentParser()
    parser.add_argument("jobs", nargs="*", default=list(jobs))
    parser.add_argument("--beside", metavar="CHECKOUT")
    parser.add_argument("--here", action="store_true", help="run one job in this process")
    given = parser.parse_args()
    if given.here:
        spectrum = {"demand.spectrum": {"ag": 0.1, "ground": "A"}}
        frpsees.assess(frpsees.load_building("Pavia-frame", spectrum))  # to load the libraries
        print(json.dumps(jobs[given.jobs[0]]()))
        return
    for job in given.jobs:
        seconds, note = in_checkout(ROOT, job)
        print(f"{job}: {seconds:.2f} s; {note}", flush=True)
        if given.beside:
            other, note = in_checkout(given.beside, job)
            print(
                f"  there: {other:.2f} s, {other / seconds:.1f} times as long; {note}", flush=True
            )


if __name__ == "__main__":
    main()
