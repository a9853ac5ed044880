"""Orbitals chosen from a basis. The choice picks rows; the whole basis is orthonormalised regardless."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from stogs.bases.model import Basis
from stogs.errors import StogsError, listed
from stogs.notation.formulas import Convention
from stogs.notation.names import Name
from stogs.reports.model import Cell
from stogs.wavefunctions.basis_orbital import BasisOrbital
from stogs.wavefunctions.blocks import DEFAULT_DIGITS, Block, warn_of_cancellation
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.orbital import Orbital
from stogs.wavefunctions.selection import Filter, m_order


class BasisChoice(Choice):
    def __init__(
        self,
        basis: Basis,
        names: Sequence[Name],
        ranges: Filter,
        convention: Convention,
        method: str,
        exact: bool,
    ) -> None:
        is_symbolic = any(isinstance(function.zeta, str) for function in basis.functions)
        self.basis, self.method = basis, method
        self.form = "symbolic" if is_symbolic else "exact" if exact else "decimal"
        if self.form == "decimal":
            convention = convention._replace(digits=convention.digits or DEFAULT_DIGITS)
        elif convention.digits or method == "lowdin":
            option = "--digits" if convention.digits else "--method lowdin"
            raise StogsError(f"{option} gives decimals, so it needs numbers as exponents and no --exact")
        super().__init__([], convention)
        self.blocks = {
            l: Block(basis, l, convention, method, self.form) for l in {f.l for f in basis.functions}
        }
        self._names = list(dict.fromkeys(self._chosen_names(names, ranges)))
        if not self._names:
            raise StogsError(f"--n, --l and --m choose nothing in this basis, which has {self._subshells()}")
        self.blocks = {l: self.blocks[l] for l in sorted({name.l for name in self._names})}
        for block in self.blocks.values():
            block.check_size()

    def _subshells(self) -> str:
        return listed(
            list(dict.fromkeys(name._replace(copy=0).ascii() for name in self.basis._names()))[:20], "and"
        )

    def _chosen_names(self, names: Sequence[Name], ranges: Filter) -> Iterator[Name]:
        available = self.basis._names()
        rows = [(each, ranges.ms(each.l)) for each in available if ranges.n is None or each.n in ranges.n]
        if names:
            rows = []
            for name in names:
                found = [each for each in available if each[:2] == name[:2] and name.copy in (0, each.copy)]
                if not found:
                    raise StogsError(f"{name.ascii()} is not in this basis, which has {self._subshells()}")
                rows += [(each, m_order(each.l) if name.m is None else [name.m]) for each in found]
        for each, ms in rows:
            for m in ms:
                is_complex = self.convention.angular == "complex"
                yield each if self.convention.part == "radial" else each._replace(m=m, is_complex=is_complex)

    def names(self) -> Iterator[Name]:
        return iter(self._names)

    def locate(self, name: Name) -> tuple[Block, int]:
        block = self.blocks[name.l]
        return block, block.names.index(Name(name.n, name.l, copy=name.copy))

    def __iter__(self) -> Iterator[Orbital]:
        return (BasisOrbital(name, *self.locate(name)) for name in self._names)

    def widest_names(self) -> list[Name]:
        return self._names

    def group(self, name: Name) -> object:
        return name.l

    def exponents(self) -> str:
        return "basis " + self.basis._description().replace("$", "")

    def _origin(self) -> list[Cell]:
        origin: list[Cell] = [f" in the basis {self.basis._description()}"]
        if self.convention.stage == "slater":
            return origin
        if self.method == "lowdin":
            return [*origin, ", by Löwdin's symmetric method, which does not depend on their order"]
        return [*origin, ", by Gram–Schmidt in the order given; another order gives other functions"]

    def notes(self, marks: bool = True) -> list[Cell]:
        if self.form != "symbolic" or not marks:
            return []
        notes: list[Cell] = []
        for block in self.blocks.values():
            named, count = (
                block.named,
                1 + max(self.locate(name)[1] for name in self._names if name.l == block.l),
            )
            notes += [[named.eta(i), " = ", named.eta(i, named=False)] for i in range(count)]
            if self.convention.stage != "slater":
                pairs = combinations(range(count), 2)
                notes += [[named.overlap(i, j), " = ", named.overlap(i, j, named=False)] for i, j in pairs]
        return notes

    def digits_lost(self, orbital: Orbital, in_code: bool) -> float:
        block, index = self.locate(orbital._name)
        return block.digits_lost(index)

    def warn_of_rounding(
        self, orbitals: Iterator[Orbital], digits: int, advice: str, in_code: bool = False
    ) -> Iterator[Orbital]:
        if in_code:
            return super().warn_of_rounding(orbitals, digits, advice, in_code)
        self.warn_of_dependence()
        self.warn_of_cancellation()
        return orbitals

    def warn_of_dependence(self) -> None:
        for block in self.blocks.values():
            block.warn_of_dependence()

    def warn_of_cancellation(self) -> None:
        warn_of_cancellation([self.locate(name) for name in self._names], self.convention.digits or 0)
