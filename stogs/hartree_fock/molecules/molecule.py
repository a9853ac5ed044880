"""Molecules in Slater bases. Each function becomes its K-Gaussian fit, and PySCF does the rest."""

import io
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from stogs import limits
from stogs.atoms.elements import SYMBOLS
from stogs.bases.sources import Resolver, Sources, as_list
from stogs.errors import StogsError, missing_extra, refuse_options
from stogs.gaussians.shapes import fit_slater
from stogs.hartree_fock.molecules.bases import bases_by_element
from stogs.hartree_fock.molecules.xyz import Nucleus, chemical_formula
from stogs.hartree_fock.outcome import Level, Outcome, cautioned, no_convergence
from stogs.notation.numbers import read_count
from stogs.progress import announce

DEFAULT_GAUSSIANS = 10
Mole = Any  # pyscf.gto.Mole
_HIGHEST_MOLDEN_L = 4
_SADDLE = (
    "this solution is a saddle point: a lower one exists, perhaps of another state or of broken symmetry."
    " To look for it, take stogs.molecule into PySCF"
)


class Molecule:
    def __init__(
        self,
        nuclei: list[Nucleus],
        basis: Sources | None,
        charge: int,
        spin: int | None,
        gaussians: int | str | None,
    ) -> None:
        try:
            import pyscf  # noqa: F401
        except ImportError:
            raise missing_extra("a molecule", "PySCF", "molecules") from None
        self.nuclei, self.charge, self.spin = nuclei, charge, spin or 0
        self.name = chemical_formula(nuclei, charge)
        self._check_electrons()
        sources = as_list("clementi" if basis is None else basis)
        self.description = " + ".join(Resolver(sources).specifications)
        self._slater, self._gaussian = bases_by_element(sources, sorted({nucleus.z for nucleus in nuclei}))
        self.gaussians: int | None = None
        if any(self._slater.values()):
            self.gaussians = read_count(
                DEFAULT_GAUSSIANS if gaussians is None else gaussians, "--gaussians", limits.GAUSSIANS
            )
        else:
            refuse_options("to a gto: basis, which is not fitted", gaussians=gaussians)

    def _check_electrons(self) -> None:
        electrons = sum(nucleus.z for nucleus in self.nuclei) - self.charge
        if electrons < 1:
            raise StogsError(f"--charge {self.charge} leaves no electrons")
        if not 0 <= self.spin <= electrons or (electrons - self.spin) % 2:
            raise StogsError(
                f"charge {self.charge} and spin {self.spin} do not fit: {electrons} electrons need"
                f" --spin {electrons % 2}, {electrons % 2 + 2}, … (unpaired electrons)"
            )

    def build(self, gaussians: int | None) -> Mole:
        from pyscf import gto

        shells = {}
        for z, basis in self._slater.items():
            fits = [(f.l, fit_slater(f, gaussians or 0)) for f in (basis.functions if basis else ())]
            contracted = [[l, *zip(fit.exponents, fit.coefficients, strict=True)] for l, fit in fits]
            shells[SYMBOLS[z - 1]] = contracted + self._gaussian[z]
        atoms = [(SYMBOLS[nucleus.z - 1], nucleus.position) for nucleus in self.nuclei]
        mole = gto.M(atom=atoms, unit="Bohr", basis=shells, charge=self.charge, spin=self.spin, verbose=0)
        if mole.nao > limits.MOLECULAR_FUNCTIONS:
            raise StogsError(
                f"the basis has {mole.nao:,} functions: at most {limits.MOLECULAR_FUNCTIONS:,} work"
            )
        if mole.nao < max(mole.nelec):
            raise StogsError(
                f"the basis is too small: {mole.nao} functions cannot hold {max(mole.nelec)} orbitals"
            )
        return mole

    def solve(self, most_iterations: int) -> Outcome:
        mole = self.build(self.gaussians)
        field = _self_consistent(mole, most_iterations)
        outline = Outcome(
            self.name, f"{self.description}, {mole.nao} functions", field.cycles, gaussians=self.gaussians
        )
        if not field.converged:
            return replace(outline, problem=no_convergence(self.name, field.cycles))
        density = field.make_rdm1()
        total = density if density.ndim == 2 else density.sum(axis=0)
        centre = np.average(mole.atom_coords(), axis=0, weights=mole.atom_charges())
        dipole = field.dip_moment(mole, density, origin=centre, verbose=0)
        error, notes = self._fitting_error(field.e_tot, density, most_iterations)
        if mole.spin:
            notes += ("A singly occupied orbital has the energy of its α electron.",)
        if not _is_minimum(field):
            notes += (cautioned(_SADDLE),)
        return replace(
            outline,
            energy=round(float(field.e_tot), 10),
            kinetic_energy=round(float(np.sum(mole.intor("int1e_kin") * total)), 6),
            nuclear_repulsion=round(float(mole.energy_nuc()), 10),
            dipole=tuple((dipole.round(5) + 0.0).tolist()),
            orbitals=_levels(field),
            error_estimate=error,
            notes=notes + ("The dipole is about the centre of nuclear charge.",) * bool(self.charge),
            write_molden=partial(_molden, field),
        )

    def _fitting_error(
        self, energy: float, density: Any, most_iterations: int
    ) -> tuple[float | None, tuple[str, ...]]:
        if self.gaussians is None:
            return None, ()
        # Fewer Gaussians are cheap, and overstate the error. Only a poor fit is held against a better one.
        other = self.gaussians - 2 if self.gaussians >= 6 else self.gaussians + 4
        field = _self_consistent(self.build(other), most_iterations, density)
        note = f"Each Slater function is approximated by {self.gaussians} Gaussians."
        if not field.converged:
            return None, (f"{note} Its error is unknown: the run with {other} did not converge.",)
        note += f" The estimated error of that is the change in energy with {other}."
        return float(f"{abs(field.e_tot - energy):.1e}"), (note,)


def _self_consistent(mole: Mole, most_iterations: int, density: Any = None) -> Any:
    from pyscf import scf

    field = scf.ROHF(mole) if mole.spin else scf.RHF(mole)
    field.chkfile, field.conv_tol, field.conv_tol_grad = None, 1e-10, 1e-6
    field.callback = lambda state: announce(f"iteration {state['cycle'] + 1}: {state['e_tot']:.8f} hartree")
    spent = 0
    # If plain DIIS fails, a level shift is slower but surer.
    for shift, allowed in ((0.0, min(60, most_iterations)), (0.5, most_iterations - 60)):
        if allowed > 0 and not field.converged:
            field.level_shift, field.max_cycle = shift, allowed
            try:
                field.kernel(density)
            except np.linalg.LinAlgError:
                raise StogsError(
                    "the basis is linearly dependent in this molecule: remove close exponents"
                ) from None
            spent += max(field.cycles, 1)
    field.cycles = spent
    return field


def _is_minimum(field: Any) -> bool:
    """Following an instability could break a symmetry that the user means, so it is only reported."""
    if len(set(field.mo_occ)) == 1 or field.mol.nelectron == 1:
        return True
    try:
        return bool(field.stability(return_status=True)[2])
    except RuntimeError:  # raised where symmetry leaves no rotation to try, as in a minimal atom
        return True


def _levels(field: Any) -> tuple[Level, ...]:
    # ROHF's eigenvalues average both spins, which for an open shell is far from an ionisation energy.
    energies = np.where(
        field.mo_occ == 1, getattr(field.mo_energy, "mo_ea", field.mo_energy), field.mo_energy
    )
    labels = [
        f"{symbol}{atom + 1} {shell}{shape}" for atom, symbol, shell, shape in field.mol.ao_labels(fmt=False)
    ]
    levels = []
    for index in np.flatnonzero(field.mo_occ):
        vector = field.mo_coeff[:, index].round(6)
        weights = (vector * np.sign(vector[abs(vector).round(4).argmax()]) + 0.0).tolist()
        energy = round(float(energies[index]), 6)
        levels.append(
            Level(str(index + 1), energy, int(field.mo_occ[index]), dict(zip(labels, weights, strict=True)))
        )
    return tuple(levels)


def _molden(field: Any) -> str:
    from pyscf.tools import molden

    if any(field.mol.bas_angular(shell) > _HIGHEST_MOLDEN_L for shell in range(field.mol.nbas)):
        raise StogsError("Molden's format ends at g functions: leave out --molden, or the higher ones")
    text = io.StringIO()
    molden.header(field.mol, text)
    molden.orbital_coeff(field.mol, text, field.mo_coeff, ene=field.mo_energy, occ=field.mo_occ)
    return text.getvalue()
