"""The potential curves of H₂⁺ from a 1s function on each nucleus. Writes h2_plus.png."""

import numpy as np
from matplotlib.figure import Figure

import stogs


def curve(kind, *centres):
    integrals = stogs.diatomic(kind, *centres, zeta=1, distance="0.5..8:0.05", digits=14).integrals
    return np.array([[float(each.distance), float(each.expression)] for each in integrals]).T


R, overlap = curve("overlap", "1s", "1s")
on_one_atom = -1 / 2 - curve("potential", "1s")[1]
between = curve("kinetic", "1s", "1s")[1] - 2 * curve("attraction", "1s", "1s")[1]
bonding, antibonding = ((on_one_atom + sign * between) / (1 + sign * overlap) + 1 / R for sign in (1, -1))
print(f"At R = 2 bohr the energy is {bonding[R == 2][0]:.10f} hartree")

figure = Figure(figsize=(5, 3.5), layout="constrained")
axes = figure.add_subplot(xlabel="R (bohr)", ylabel="Energy (hartree)", ylim=(-0.6, -0.2))
axes.plot(R, bonding, label="σg")
axes.plot(R, antibonding, "--", label="σu")
axes.legend()
figure.savefig("h2_plus.png")
