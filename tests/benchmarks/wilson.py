"""A T-x-y diagram against thermo's flashes; a fit and a map against one plain redraw of a lab's figure.

python -m tests.benchmarks.wilson
"""

import numpy as np

import workbench as wb
from tests.benchmarks.timing import seconds
from tests.engine.activity.mixtures import thermo_flasher

names, energies, volumes = ["ethanol", "water"], [[0, 1600], [4000, 0]], [62.5e-6, 18.5e-6]
x = np.linspace([0.001, 0.999], [0.999, 0.001], 101)
theirs = thermo_flasher(names, energies, volumes)[0]
peer = seconds(lambda: [theirs.flash(zs=liquid, P=101325, VF=0) for liquid in x.tolist()])
ours = seconds(lambda: wb.GammaPhi(names, wb.Wilson.from_energies(names, energies, "J/mol")).bubble(x, P=101325))
print(f"101-point T-x-y: {1e3 * ours:.1f} ms against thermo's {1e3 * peer:.0f} ms, {peer / ours:.0f} times faster")

data, names, axis = wb.dataset("ethanol_hexane"), ["ethanol", "hexane"], np.geomspace(0.01, 2, 60)
redraw = seconds(wb.labs.wilson_valley().figure.canvas.draw)
for vapor in ("ideal", "virial"):
    fit = wb.fit_wilson(data, names, vapor=vapor)
    for job, action in {
        "Barker's fit": lambda vapor=vapor: wb.fit_wilson(data, names, vapor=vapor),
        "60 × 60 map": lambda fit=fit: fit.objective_at(axis, axis[:, None]),
    }.items():
        print(f"{job}, {vapor} vapor: {1e3 * (time := seconds(action)):.1f} ms = {time / redraw:.2f} redraws")
