"""Why bare frames of one bay are stronger in tests than in the model. Nothing here is fitted.

FRPSEES_DATA=... python benchmarks/beam_growth.py

The model's beam takes no axial force. Here it is given fibres, so that it grows as it cracks and
gains moment under compression. The jack then pushes one end, pulls the other, or holds both.
"""

import numpy as np
from bare_tests import folder, rows_of

import frpsees
from frpsees.member.beam import bar_rows
from frpsees.opensees.assembly import Assembly
from frpsees.opensees.driver import Push, run
from frpsees.opensees.isolation import isolated
from frpsees.opensees.library import exit_quietly
from frpsees.structure.building import structure_of

# Of the beam's two ends, those that follow the jack.
RIGS = {"as modelled": None, "pulled": [1], "pushed": [0], "held at both ends": [0, 1]}


class GrowingBeam(Assembly):
    def __init__(self, structure, held):
        super().__init__(structure)
        free = [self.nodes[n] for end, n in enumerate(structure.beams[0].nodes) if end not in held]
        self.standing = [c for c in self.standing if c[0] != "equalDOF" or c[2] not in free]

    def _watch(self, *_):
        """Its fibres lose no strength."""

    def _beam_section(self, *_):
        """In kN and m. The concrete keeps its strength, and the bars harden by 1 %."""
        section, model = self.structure.beams[0].sections[0], self.model
        fc, fy, depth, width = (1000 * section.fc, 1000 * section.fy, section.depth, section.width)
        concrete = self._material("Concrete01", -fc, -0.002, -fc, -0.01)
        steel = self._material("Steel02", fy, 2e8, 0.01)
        tag = model.define("section", "Fiber")
        for level in (np.arange(30) + 0.5) / 30 - 0.5:
            model.add("fiber", level * depth / 1000, 0.0, width * depth / 30e6, concrete)
        for level, bars in bar_rows(section):
            model.add("fiber", (depth / 2 - level) / 1000, 0.0, bars.area / 1e6, steel)
        return tag


def ratio(row, held, p_delta):
    path = folder("frame-tests") / f"{row['id']}.toml"
    structure = structure_of(frpsees.load_building(path, {"model.p_delta": p_delta}))
    assembly = Assembly(structure) if held is None else GrowingBeam(structure, held)
    history = isolated(
        run, assembly, Push([float(row["largest_drift"]) * structure.height], 0.0005)
    )
    return history.shear.max() / float(row["peak_shear"])


def main():
    rows = [r for r in rows_of(folder("frame-tests") / "measured.csv") if r["infilled"] == "0"]
    print(" " * 42, *(f"{row['id']:>4}" for row in rows))
    for p_delta in (True, False):
        for rig, held in RIGS.items():
            ratios = np.array([ratio(row, held, p_delta) for row in rows])
            spread = f"{ratios.mean():.2f} ({ratios.std(ddof=1) / ratios.mean():.2f})"
            print(f"{rig:18} P-Delta {p_delta!s:5}", spread, *(f"{each:.2f}" for each in ratios))


if __name__ == "__main__":
    exit_quietly()
    main()
