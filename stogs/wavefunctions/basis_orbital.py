"""An orbital of a basis with an exponent for each function."""

from typing import TYPE_CHECKING, Any

from stogs.bases.model import zeta_text
from stogs.errors import StogsError
from stogs.maths.slater import to_decimal
from stogs.notation.basis_formulas import decimal_formula, exact_formula
from stogs.notation.names import Name
from stogs.notation.nodes import Node
from stogs.wavefunctions.blocks import Block
from stogs.wavefunctions.orbital import Orbital

if TYPE_CHECKING:
    from numpy.typing import NDArray


class BasisOrbital(Orbital):
    __slots__ = ("_block", "_index")

    def __init__(self, name: Name, block: Block, index: int) -> None:
        super().__init__(name, block.convention)
        self._block, self._index = block, index

    def _formula(self) -> Node:
        block, m = self._block, self.m or 0
        if block.form == "symbolic":
            return block.named.formula(self._index, m, named=False)
        if block.form == "exact":
            return exact_formula(block.functions[: self._index + 1], m, self._convention)
        return decimal_formula(block.functions, block.rows[self._index], m, self._convention)

    def _printed_formula(self) -> Node:
        if self._block.form == "symbolic":
            return self._block.named.formula(self._index, self.m or 0, named=True)
        return self._formula()

    def _code_formula(self) -> Node:
        return self._formula()

    def _exponent(self) -> float:
        return float(self._block.functions[self._index].zeta)

    def _radial_values(self, r: "NDArray[Any]", zeta: "NDArray[Any] | None") -> "NDArray[Any]":
        from stogs.maths.slater_values import combination_values

        if self._block.form == "symbolic":
            raise StogsError("symbolic exponents have no values: give numbers in --basis")
        if zeta is not None:
            raise StogsError("this orbital has the exponents of its basis: call evaluate without zeta")
        values: NDArray[Any] = combination_values(self._block.functions, [self._block.rows[self._index]], r)[
            0
        ]
        return values

    def _radial_record(self) -> dict[str, object]:
        block = self._block
        terms = [
            {"n": name.shell, "zeta": zeta_text(f)}
            for name, f in zip(block.names, block.functions, strict=True)
        ]
        if block.form != "decimal":
            return {"slater_functions": terms[: self._index + 1]}
        rounded = (to_decimal(c, self._convention.digits or 0) for c in block.rows[self._index])
        return {
            "slater_functions": [
                t | {"coefficient": str(c)} for t, c in zip(terms, rounded, strict=True) if c
            ]
        }
