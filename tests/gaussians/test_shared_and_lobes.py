"""Pople's shared exponents, and Gaussian lobes."""

import numpy as np
import pytest
from oracles import csv_rows

import stogs


@pytest.mark.parametrize("count", [3, 4, 5, 6])
@pytest.mark.parametrize(("element", "n", "zeta"), [("C", 2, 1.72), ("Cl", 3, 2.1)])
def test_poples_sets(count, element, n, zeta):
    exchange = pytest.importorskip("basis_set_exchange")
    (published,) = exchange.get_basis(f"STO-{count}G", elements=[element])["elements"].values()
    text = stogs.fit(f"{n}s", f"{n}p", zeta=zeta, gaussians=count, shared=True, element=element).render(
        "nwchem"
    )
    (ours,) = exchange.read_formatted_basis_str(text, "nwchem")["elements"].values()
    (shell,), theirs = ours["electron_shells"], published["electron_shells"][n - 1]
    assert shell["angular_momentum"] == [0, 1]
    assert np.array(shell["exponents"], float) == pytest.approx(
        np.array(theirs["exponents"], float), rel=5e-5
    )
    assert np.array(shell["coefficients"], float) == pytest.approx(
        np.array(theirs["coefficients"], float), abs=2e-5
    )


def test_only_functions_of_one_n_and_zeta_share(run):
    fits = stogs.fit(basis="1s:2 3s:2 3p:2 3d:2 3d:1", shared=True).fits
    assert [fit.exponents == fits[1].exponents for fit in fits] == [False, True, True, True, False]
    assert "\nSP    3   1.00\n" in run("fit", "--basis", "slater:C", "--shared", "-f", "gaussian").out
    assert "changes nothing" in run("fit", "--basis", "clementi:C", "--shared").err


@pytest.mark.parametrize(
    ("names", "options"),
    [("1s 2p_y 3d", {}), ("4f", {"zeta": 1.5}), ("3p_z", {"basis": "2p:2 3p:1", "stage": "orthonormal"})],
)
def test_the_printed_lobes_by_quadrature(names, options):
    cosines, polar_weights = np.polynomial.legendre.leggauss(12)
    r, theta, phi = np.meshgrid(
        np.exp(np.arange(-7, 4, 0.1)), np.arccos(cosines), np.arange(24) * np.pi / 12, indexing="ij"
    )
    weights = 0.1 * r**3 * polar_weights[:, None] * np.pi / 12
    points = np.stack(
        [r * np.sin(theta) * np.cos(phi), r * np.sin(theta) * np.sin(phi), r * np.cos(theta)], -1
    )
    rows = csv_rows(stogs.fit(names, gaussians=4, lobes=True, **options).render("csv"))
    for orbital in stogs.orbitals(names, **{"stage": "slater"} | options):
        own = [
            {k: float(v) for k, v in row.items() if k != "orbital"}
            for row in rows
            if row["orbital"] == orbital.label
        ]
        fitted = sum(
            g["coefficient"]
            * (2 * g["exponent"] / np.pi) ** 0.75
            * np.exp(-g["exponent"] * ((points - [g["x"], g["y"], g["z"]]) ** 2).sum(-1))
            for g in own
        )
        exact = orbital.evaluate(r, theta, phi)
        assert np.sum(weights * (fitted - exact) ** 2) == pytest.approx(own[0]["squared_error"], rel=1e-3)
        harmonic = stogs.orbital(orbital.l + 1, orbital.l, orbital.m, part="angular").evaluate(1, theta, phi)
        right_l = np.sum(np.sum(weights * fitted * harmonic, (1, 2)) ** 2 / (0.1 * r[:, 0, 0] ** 3))
        assert np.sum(weights * fitted**2) - right_l == pytest.approx(own[0]["wrong_l"], rel=1e-2, abs=1e-10)
        assert max(abs(g["coefficient"]) for g in own) < 1e3
        assert own[0]["squared_error"] < (2e-4 if "basis" not in options else 1e-2)


def test_refusals(refused):
    assert "ends at f" in refused("fit", "5g", "--lobes")
    assert "--shared does not apply" in refused("fit", "2p", "--lobes", "--shared")
    assert "nwchem" in refused("fit", "2p", "--lobes", "-f", "nwchem")
