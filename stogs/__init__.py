"""Exact orthonormal Slater-type orbitals. The public API is the names in `__all__`.

Each name is imported on first use, so that printing a table loads neither SymPy nor NumPy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from stogs.errors import StogsError, StogsWarning

if TYPE_CHECKING:
    from stogs.auditing.api import audit
    from stogs.auditing.result import Audit
    from stogs.descriptions.basis import Basis, basis
    from stogs.figures.api import plot
    from stogs.gaussians.api import fit
    from stogs.gaussians.lobe_result import LobeFits
    from stogs.gaussians.result import Fits
    from stogs.hartree_fock.api import molecule, scf
    from stogs.hartree_fock.result import HartreeFock
    from stogs.hartree_fock.systems import Systems
    from stogs.integrals.diatomic.api import diatomic
    from stogs.integrals.diatomic.result import Diatomic
    from stogs.integrals.matrix import Matrix, matrix
    from stogs.integrals.repulsion import Repulsion, repulsion
    from stogs.reports.environment import built_in_templates
    from stogs.tables.api import orbital, orbitals, table
    from stogs.tables.orbital import Orbital
    from stogs.verification.api import verify
    from stogs.verification.result import Verification

__version__ = "0.1.0"
__all__ = [
    "Audit",
    "Basis",
    "Diatomic",
    "Fits",
    "HartreeFock",
    "LobeFits",
    "Matrix",
    "Orbital",
    "Repulsion",
    "StogsError",
    "StogsWarning",
    "Systems",
    "Verification",
    "audit",
    "basis",
    "built_in_templates",
    "diatomic",
    "fit",
    "matrix",
    "molecule",
    "orbital",
    "orbitals",
    "plot",
    "repulsion",
    "scf",
    "table",
    "verify",
]

_SYMBOLS = ("r", "theta", "phi", "zeta", "Z", "x", "y", "z", "R", "zeta_a", "zeta_b")
_HOMES = {
    "Orbital": "tables.orbital",
    "orbital": "tables.api",
    "orbitals": "tables.api",
    "table": "tables.api",
    "scf": "hartree_fock.api",
    "molecule": "hartree_fock.api",
    "HartreeFock": "hartree_fock.result",
    "Systems": "hartree_fock.systems",
    "fit": "gaussians.api",
    "Fits": "gaussians.result",
    "LobeFits": "gaussians.lobe_result",
    "basis": "descriptions.basis",
    "Basis": "descriptions.basis",
    "matrix": "integrals.matrix",
    "Matrix": "integrals.matrix",
    "diatomic": "integrals.diatomic.api",
    "Diatomic": "integrals.diatomic.result",
    "repulsion": "integrals.repulsion",
    "Repulsion": "integrals.repulsion",
    "plot": "figures.api",
    "built_in_templates": "reports.environment",
    "verify": "verification.api",
    "Verification": "verification.result",
    "audit": "auditing.api",
    "Audit": "auditing.result",
}


def __getattr__(name: str) -> Any:
    if name in _SYMBOLS:
        return import_module("stogs.notation.symbolic").variable(name)
    if name in _HOMES:
        return getattr(import_module(f"stogs.{_HOMES[name]}"), name)
    raise AttributeError(f"module 'stogs' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, *_SYMBOLS, "__version__"]
