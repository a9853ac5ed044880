"""Molecules, through PySCF."""

import json
import sys

import numpy as np
import pytest
from places import EXAMPLES
from scipy.spatial.transform import Rotation

import stogs

pyscf = pytest.importorskip("pyscf")
WATER = EXAMPLES / "water.xyz"
H2 = "2\n\nH 0 0 0\nH 0 0 1.4\n"


@pytest.mark.parametrize(
    ("count", "energy"), [(3, -1.116714), (6, -1.125324), (10, -1.125606), (14, -1.125613)]
)
def test_hydrogen(saved, count, energy):
    result = stogs.scf(saved(H2), basis="H=1s:1.24", unit="bohr", gaussians=count)
    assert result.energy == pytest.approx(energy, abs=1e-6)
    assert (result.gaussians, result.nuclear_repulsion) == (count, pytest.approx(1 / 1.4))


@pytest.mark.parametrize(("atom", "spin"), [("Ne", 0), ("Be", 0), ("N", 3)])
def test_a_lone_atom_approaches_the_atomic_solver(saved, atom, spin):
    exact = stogs.scf(atom, basis="clementi").energy
    results = [stogs.scf(saved(f"1\n\n{atom} 0 0 0"), gaussians=count, spin=spin) for count in (3, 6, 10, 14)]
    errors = [abs(result.energy - exact) for result in results]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 1e-4
    assert all(
        0.9 < result.error_estimate / error < 10 for result, error in zip(results, errors, strict=True)
    )


def test_moving_and_turning_change_nothing(saved):
    rotation = Rotation.from_rotvec([0.3, -1.1, 0.7])
    positions = rotation.apply(np.loadtxt(WATER, skiprows=2, usecols=(1, 2, 3))) + np.array([5, -3, 0.25])
    moved = saved(
        "3\n\n"
        + "\n".join(f"{s} {x:.14f} {y:.14f} {z:.14f}" for s, (x, y, z) in zip("OHH", positions, strict=True))
    )
    first, second = (stogs.scf(path, basis=["slater", "O=3d:2"], gaussians=4) for path in (WATER, moved))
    assert second.energy == pytest.approx(first.energy, abs=1e-8)
    assert second.dipole == pytest.approx(rotation.apply(first.dipole), abs=1e-4)


def test_water_in_vb1_beats_cc_pvdz(reference):
    gaussian = stogs.scf(WATER, basis="gto:cc-pvdz")
    assert gaussian.energy == pytest.approx(-76.0268, abs=2e-4)
    assert stogs.scf(WATER, basis=[f"{s}={reference}/adf/VB1/{s}" for s in "OH"]).energy < gaussian.energy


def test_the_report_the_molden_file_and_the_hand_over(run, tmp_path):
    from pyscf import scf
    from pyscf.tools import molden

    document = json.loads(
        run("scf", WATER, "--gaussians", 3, "-f", "json", "--molden", tmp_path / "w.molden").out
    )
    assert "approximated by 3 Gaussians" in document["notes"][0]
    assert [orbital["occupation"] for orbital in document["orbitals"]] == [2] * 5
    assert scf.RHF(stogs.molecule(WATER, gaussians=3)).kernel() == pytest.approx(document["energy"], abs=1e-7)
    mole, _, vectors, occupations, *_ = molden.load(str(tmp_path / "w.molden"))
    assert scf.RHF(mole).energy_tot((vectors * occupations) @ vectors.T) == pytest.approx(
        document["energy"], abs=1e-6
    )
    assert "Dipole moment" in run("scf", WATER, "--gaussians", 3, "--coefficients").out
    assert run("scf", WATER, "--gaussians", 3, "--max-iterations", 2).status == 1


def test_one_electron(saved):
    """H₂⁺ at 2 bohr with ζ = 1 has the textbook energy −0.55377."""
    result = stogs.scf(saved(H2.replace("1.4", "2")), unit="bohr", charge=1, spin=1)
    assert (result.system, result.energy) == ("H2 (+1)", pytest.approx(-0.55377, abs=2e-5))


@pytest.mark.parametrize(
    "content",
    [H2.replace("\n", "\r\n").encode("utf-8-sig"), H2.replace(" ", "\t").lower(),
     H2.replace("H", "1").encode("utf-16"), "\n 2 \nH 1 2 3\nH1 0 0 0 -0.1 x\nH2 0.0 0.0 0.14D+01\n\n\n",
     H2.replace("1.4", "1,4")],
    ids=range(5),
)  # fmt: skip
def test_files_as_people_save_them(saved, content):
    mole = stogs.molecule(saved(content), gaussians=1)
    assert mole.elements == ["H", "H"]
    assert mole.atom_coords(unit="angstrom") == pytest.approx(np.array([[0, 0, 0], [0, 0, 1.4]]))


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (H2.replace("2", "3"), "", "atom count is 3, but 2"),
        (H2.replace("2", "1"), "", "atom count is 1, but 2"),
        (H2.replace("2", "two"), "", "number of atoms"),
        ("201\n", "", "at most 200"),
        (H2.replace("1.4", "0"), "", "lines 3 and 4: two atoms"),
        (H2.replace("1.4", "nan"), "", "line 4"),
        (H2.replace("\nH", "\nQ", 1), "", "line 3: 'Q'"),
        (H2.replace("\nH", "\nLi", 1), "--basis H=1s:1", "Li has no basis"),
        (H2.replace("H", "I"), "", "H to Kr"),
        (H2.replace("H", "Li"), "--basis 1s:2", "too small"),
        (H2, "--charge 1", "--spin 1"),
        (H2, "--spin 4", "do not fit"),
        (H2, "--basis gto:nonsense", "no set"),
        (H2, "--basis gto:sto-3g --gaussians 3", "--gaussians does not apply"),
        (H2.replace("H", "I"), "--basis gto:def2-svp", "core potential"),
        (H2, "--optimize", "--optimize does not apply"),
        (H2, "--unit inch", "bohr"),
    ],
)
def test_refusals(refused, saved, content, options, cause):
    assert cause in refused("scf", saved(content), *options.split())


def test_without_pyscf(refused, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyscf", None)
    assert 'pip install ".[molecules]"' in refused("scf", WATER)


def test_open_shell_levels_agree_with_the_atomic_solver(saved):
    levels = stogs.scf(saved("1\n\nC 0 0 0"), spin=2, gaussians=12).orbitals
    atomic = [level.energy for level in stogs.scf("C", basis="clementi").orbitals]
    assert [level.energy for level in levels] == pytest.approx([*atomic, atomic[-1]], abs=1e-3)


def test_a_saddle_point_and_an_unused_basis_are_reported(run, saved):
    assert run("scf", WATER, "--gaussians", 3).err == ""
    assert (
        "N=3d:1 is for no element"
        in run("scf", WATER, "--gaussians", 3, "--basis=slater", "--basis=N=3d:1").err
    )
    assert "saddle point" in run("scf", saved("2\n\nC 0 0 0\nC 0 0 1.24"), "--basis", "gto:6-31g").err
