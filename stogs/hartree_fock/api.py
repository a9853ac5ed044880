"""`stogs.scf` and `stogs.molecule`."""

import os
import re
from fractions import Fraction
from numbers import Real
from typing import Any

from stogs import limits
from stogs.atoms.elements import Ion, find_element, read_ion
from stogs.bases.sources import Resolver, Sources
from stogs.errors import StogsError, expect, expect_path, expect_text, quoted, refuse_options
from stogs.hartree_fock.atoms.atom import solve_atom
from stogs.hartree_fock.atoms.iteration import MOST_ITERATIONS
from stogs.hartree_fock.molecules.xyz import read_xyz
from stogs.hartree_fock.result import HartreeFock
from stogs.notation.numbers import read_count, read_exponent
from stogs.reports.model import command_line
from stogs.wavefunctions.selection import Range, range_text, read_range

System = str | os.PathLike[str]


def is_molecule(system: System) -> bool:
    """A file named like an element does not hide the element."""
    text = os.fspath(system)
    is_ion = isinstance(system, str) and re.fullmatch(r"[A-Za-z]{1,2}[-+0-9]*", text)
    return not is_ion and (text == "-" or text.lower().endswith(".xyz") or os.path.exists(text))


def _whole(value: int | str | None, option: str) -> int | None:
    if value is not None and not re.fullmatch("[-+]?[0-9]{1,4}", str(value).strip()):
        raise StogsError(f"{option} {quoted(value)} is not a whole number, like 0, 1 or -1")
    return None if value is None else int(value)


def scf(
    system: System,
    *,
    basis: Sources | None = None,
    n: Range | None = None,
    zeta: int | float | Fraction | str | None = None,
    configuration: str | None = None,
    optimize: bool = False,
    charge: int | str | None = None,
    spin: int | str | None = None,
    unit: str | None = None,
    gaussians: int | str | None = None,
    coefficients: bool = False,
    convergence: bool = False,
    max_iterations: int | str | None = None,
) -> HartreeFock:
    """Restricted Hartree-Fock-Roothaan for an atom or ion, or for the molecule in an XYZ file."""
    expect_path("system", system, 'an atom or ion, like "Ne", or the path of an XYZ file')
    expect_text(configuration=configuration, unit=unit)
    basis = basis or None
    n = None if n is None else range_text(read_range("n", n))
    atomic = {
        "n": n,
        "zeta": zeta,
        "configuration": configuration,
        "optimize": optimize,
        "convergence": convergence,
    }
    molecular = {"unit": unit, "gaussians": gaussians}
    net_charge, unpaired = _whole(charge, "--charge"), _whole(spin, "--spin")
    most = (
        MOST_ITERATIONS
        if max_iterations is None
        else read_count(max_iterations, "--max-iterations", limits.ITERATIONS)
    )
    if is_molecule(system):
        from stogs.hartree_fock.molecules.molecule import Molecule

        refuse_options("to a molecule", **atomic)
        result = Molecule(
            read_xyz(system, unit, net_charge or 0, unpaired), basis, net_charge or 0, unpaired, gaussians
        ).solve(most)
    else:
        ion = read_ion(os.fspath(system), "SYSTEM (or an .xyz file)")
        letters = re.match("([A-Z])([A-Z])(?![A-Za-z])", str(system))
        if letters and all(map(find_element, letters.groups())):
            raise StogsError(f"{system} reads as a molecule: give an XYZ file, or write {ion} for the atom")
        refuse_options("to an atom, only to an XYZ file", **molecular)
        if net_charge is not None and ion.charge not in (0, net_charge):
            raise StogsError(f"--charge {net_charge} contradicts {ion}: give the charge once")
        result = solve_atom(
            Ion(ion.z, net_charge or ion.charge),
            basis=basis,
            n=n,
            zeta=None if zeta is None else read_exponent(zeta, "--zeta"),
            configuration=configuration,
            spin=unpaired,
            optimize=optimize,
            convergence=convergence,
            most_iterations=most,
        )
    options = {
        "basis": basis and Resolver(basis).specifications,
        **atomic,
        **molecular,
        "charge": charge,
        "spin": spin,
    }
    options |= {"coefficients": coefficients, "max_iterations": max_iterations}
    command = command_line("stogs scf", [system], options)
    return HartreeFock(**vars(result), command=command, shows_coefficients=coefficients)


def molecule(
    path: System,
    *,
    basis: Sources | None = None,
    charge: int = 0,
    spin: int = 0,
    unit: str | None = None,
    gaussians: int | None = None,
) -> Any:
    """The `pyscf.gto.Mole` that `stogs.scf` would solve, for further work in PySCF."""
    from stogs.hartree_fock.molecules.molecule import Molecule

    expect_path("path", path)
    expect_text(unit=unit)
    expect("charge", charge, (Real,), "a whole number")
    expect("spin", spin or 0, (Real,), "a whole number")
    built = Molecule(read_xyz(path, unit, charge, spin), basis or None, charge, spin, gaussians)
    return built.build(built.gaussians)
