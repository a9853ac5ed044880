"""One row of a table, as a Python object."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from stogs.errors import StogsError
from stogs.notation.latex import LATEX
from stogs.notation.printer import SYMPY
from stogs.notation.unicode import UNICODE
from stogs.wavefunctions.wavefunction import Wavefunction

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Orbital:
    """An orbital, or its radial or angular part. `stogs.orbital` and `stogs.orbitals` make these."""

    __slots__ = ("_function",)

    def __init__(self, function: Wavefunction) -> None:
        self._function = function

    @property
    def n(self) -> int | Fraction | None:
        """None for an angular part."""
        return self._function.name.n

    @property
    def l(self) -> int:
        return self._function.name.l

    @property
    def m(self) -> int | None:
        """None for a radial part."""
        return self._function.name.m

    @property
    def label(self) -> str:
        return self._function.name.ascii()

    @property
    def expr(self) -> Any:
        """The SymPy expression, in `stogs.r`, `theta`, `phi`, and `zeta` or `Z`."""
        from stogs.notation.symbolic import to_sympy

        return to_sympy(self._function.formula())

    def latex(self) -> str:
        return LATEX.write(self._function.shown_formula())

    def evaluate(
        self,
        r: "ArrayLike",
        theta: "ArrayLike" = 0,
        phi: "ArrayLike" = 0,
        zeta: "ArrayLike | None" = None,
        charge: "ArrayLike | None" = None,
    ) -> "NDArray[Any]":
        """Values at full precision for any n. `zeta`, or a hydrogenic `charge`, is 1 by default."""
        has_charge = self._function.convention.family.has_charge
        if (zeta if has_charge else charge) is not None:
            raise StogsError(f"this orbital takes {'charge, not zeta' if has_charge else 'zeta, not charge'}")
        return self._function.values(r, theta, phi, charge if has_charge else zeta)

    def __str__(self) -> str:
        return UNICODE.write(self._function.shown_formula())

    def __repr__(self) -> str:
        return f"<Orbital {self.label}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Orbital) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self.label)

    def _identity(self) -> tuple[str, str]:
        return self.label, SYMPY.write(self._function.formula())

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"
