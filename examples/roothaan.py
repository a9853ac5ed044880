"""Roothaan's equations FC = SCE for H₂ and HeH⁺, iterated in NumPy from the integrals that stogs prints."""

import json
import subprocess

import numpy as np

MOLECULES = {
    "H2": ("H 0 0 0\nH 0 0 1.4", "--basis H=1s:1.24"),
    "HeH+": ("He 0 0 0\nH 0 0 1.4632", "--basis He=1s:2.0925 --basis H=1s:1.24 --charge 1"),
}
for name, (atoms, options) in MOLECULES.items():
    command = f"stogs scf - --unit bohr --gaussians 3 {options} --matrices --two-electron --format json"
    data = json.loads(subprocess.check_output(command.split(), input=atoms, text=True))
    S, H = (np.array(data["matrices"][key]) for key in ("overlap", "core"))
    repulsion = np.zeros(2 * S.shape)
    for integral in data["two_electron"]:
        i, j, k, l = np.array(integral["indices"]) - 1
        for first in ((i, j), (j, i)):
            for second in ((k, l), (l, k)):
                repulsion[first + second] = repulsion[second + first] = integral["value"]

    X = np.linalg.inv(np.linalg.cholesky(S)).T  # orthonormalises the basis, as Gram-Schmidt does
    P = np.zeros_like(S)
    for _ in range(30):
        F = H + np.einsum("mnls,ls->mn", repulsion, P) - np.einsum("mlns,ls->mn", repulsion, P) / 2
        C = X @ np.linalg.eigh(X.T @ F @ X)[1]
        P = 2 * np.outer(C[:, 0], C[:, 0])  # both electrons are in the lowest orbital
    energy = np.trace(P @ (H + F)) / 2 + data["nuclear_repulsion"]
    print(f"{name}: {energy:.8f} here, {data['energy']:.8f} from stogs")
