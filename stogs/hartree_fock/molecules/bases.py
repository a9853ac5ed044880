"""Which functions each element of a molecule gets: Slater ones, or one of PySCF's Gaussian sets."""

import os
import re
import warnings
from contextlib import suppress
from typing import Any

from stogs.atoms.elements import SYMBOLS, Ion, read_element
from stogs.bases.model import BasisSet
from stogs.bases.sources import Resolver
from stogs.errors import StogsError, quoted, warn

_GAUSSIAN_SET = re.compile(r"(?:(\w+)=)?gto:(.*)", re.IGNORECASE)


def bases_by_element(
    sources: list[Any], elements: list[int]
) -> tuple[dict[int, BasisSet | None], dict[int, list[Any]]]:
    named = [
        found
        for source in sources
        if (found := _GAUSSIAN_SET.fullmatch(source if isinstance(source, str) else ""))
    ]
    resolver = Resolver([source for source in sources if source not in [found[0] for found in named]])
    parts = {z: resolver.parts(Ion(z)) for z in elements}
    for part, specification in zip(parts[elements[0]], resolver.specifications, strict=True):
        if not any(entry.element in (None, *elements) for entry in part):
            warn(f"--basis {specification} is for no element of this molecule")
    slater: dict[int, BasisSet | None] = {}
    gaussian = {}
    for z in elements:
        symbol = SYMBOLS[z - 1]
        entries = tuple(entry for part in parts[z] for entry in part if entry.element in (None, z))
        slater[z] = BasisSet(entries) if entries else None
        names = [found[2] for found in named if not found[1] or read_element(found[1], "--basis") == z]
        gaussian[z] = [shell for name in names for shell in _gaussian_set(name, symbol)]
        if not entries and not names:
            raise StogsError(
                f"{symbol} has no basis: add --basis {symbol}=clementi, {symbol}=slater or {symbol}=FILE"
            )
        if basis := slater[z]:
            basis.require_numbers("scf")
    return slater, gaussian


def _gaussian_set(name: str, symbol: str) -> list[Any]:
    from pyscf import gto

    unknown = StogsError(
        f"--basis gto: PySCF has no set {quoted(name)} for {symbol}; try gto:cc-pvdz or gto:sto-6g"
    )
    # PySCF would take a file or several lines for a basis, and evaluate parts of them as Python.
    if not re.fullmatch(r"[-\w+*(),]{1,40}", name) or os.path.exists(name):
        raise unknown
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            shells = list(gto.basis.load(name, symbol))
        except (RuntimeError, LookupError, OSError, ValueError):
            raise unknown from None
        # For most all-electron sets, looking for a core potential fails in one of these ways.
        with suppress(RuntimeError, LookupError, OSError, TypeError):
            if gto.basis.load_ecp(name, symbol):
                raise StogsError(
                    f"--basis gto:{name} needs a core potential for {symbol}: use an all-electron set"
                )
    return shells
