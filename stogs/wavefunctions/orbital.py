"""One row of a table, as a Python object."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

from stogs.errors import StogsError
from stogs.maths.angular import angular
from stogs.maths.radial import radial
from stogs.maths.surd import Surd
from stogs.notation.formulas import Convention, formula
from stogs.notation.latex import LATEX
from stogs.notation.names import Name
from stogs.notation.nodes import Node
from stogs.notation.printer import SYMPY, integer_text
from stogs.notation.unicode import UNICODE

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Orbital:
    """An orbital, or its radial or angular part. `stogs.orbital` and `stogs.orbitals` make these."""

    __slots__ = ("_convention", "_name")

    def __init__(self, name: Name, convention: Convention) -> None:
        self._name, self._convention = name, convention

    @property
    def n(self) -> int | Fraction | None:
        """None for an angular part."""
        return self._name.n

    @property
    def l(self) -> int:
        return self._name.l

    @property
    def m(self) -> int | None:
        """None for a radial part."""
        return self._name.m

    @property
    def label(self) -> str:
        return self._name.ascii()

    @property
    def expr(self) -> Any:
        """The SymPy expression, in `stogs.r`, `theta`, `phi` and `zeta`."""
        from stogs.notation.symbolic import to_sympy

        return to_sympy(self._formula())

    def latex(self) -> str:
        return LATEX.write(self._formula())

    def evaluate(
        self, r: "ArrayLike", theta: "ArrayLike" = 0, phi: "ArrayLike" = 0, zeta: "ArrayLike | None" = None
    ) -> "NDArray[Any]":
        """Values at full precision for any n. `zeta` is 1 unless the orbital has its own."""
        import numpy as np

        from stogs.maths.values import angular_values

        radii, polar, azimuth = (np.asarray(value, dtype=float) for value in (r, theta, phi))
        if np.any(radii < 0):
            raise StogsError("r is a distance: it cannot be negative")
        values = np.ones(np.broadcast_shapes(radii.shape, polar.shape, azimuth.shape))
        stage, measure, form, _, part = self._convention[:5]
        if part != "angular":
            values = values * self._radial_values(
                radii, None if zeta is None else np.asarray(zeta, dtype=float)
            )
        if self.m is not None:
            values = values * angular_values(
                self.l, self.m, stage, measure, form == "complex", polar, azimuth
            )
        return values

    def __str__(self) -> str:
        return UNICODE.write(self._formula())

    def __repr__(self) -> str:
        return f"<Orbital {self.label}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Orbital) and self._record() == other._record()

    def __hash__(self) -> int:
        return hash(self._name)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def _formula(self) -> Node:
        n, l, m, _, _ = self._name
        return formula(int(n or 0), l, m or 0, self._convention)

    def _printed_formula(self) -> Node:
        """As a reader sees it, which may use names that the table defines."""
        return self._formula()

    def _code_formula(self) -> Node:
        from stogs.notation.code_formulas import code_formula

        return code_formula(int(self.n or 0), self.l, self.m or 0, self._convention)

    def _exponent(self) -> float:
        return float(self._convention.zeta or 1)

    def _radial_values(self, r: "NDArray[Any]", zeta: "NDArray[Any] | None") -> "NDArray[Any]":
        from stogs.maths.values import radial_values

        convention = self._convention
        own = None if convention.zeta is None else float(convention.zeta)
        if zeta is not None and not (zeta > 0).all():
            raise StogsError("zeta must be positive")
        if zeta is not None and own is not None and (zeta != own).any():
            raise StogsError(f"this orbital has zeta = {convention.zeta}: call evaluate without zeta")
        exponent = zeta if zeta is not None else own or 1.0
        return radial_values(int(self.n or 0), self.l, convention.stage, convention.measure, r, exponent)

    def _record(self) -> dict[str, object]:
        """What JSON holds of it."""
        n, l, m = self._name[:3]
        node = self._formula()
        record = {"n": n if n is None or type(n) is int else self._name.shell, "l": l, "m": m}
        factors = {} if n is None else self._radial_record()
        if m is not None:
            convention = self._convention
            factor = angular(l, m, convention.stage, convention.measure, convention.angular == "complex")
            factors["angular"] = {
                "constant": _constant_record(factor.constant),
                "sin_power": str(abs(m)),
                "coefficients": list(map(integer_text, factor.coefficients)),
                "azimuthal": "exp" if self._name.is_complex else "sin" if m < 0 else "cos",
            }
        return {key: value for key, value in record.items() if value is not None} | {
            "label": self.label,
            "expression": SYMPY.write(node),
            "latex": LATEX.write(node),
            "factors": factors,
        }

    def _template_record(self) -> dict[str, object]:
        return {"n": None, "m": None, **self._record(), "text": str(self), "label_latex": self._name.latex()}

    def _radial_record(self) -> dict[str, object]:
        factor = radial(int(self.n or 0), self.l, self._convention.stage, self._convention.measure)
        return {
            "radial": {
                "constant": _constant_record(factor.constant),
                "zeta_power": str(Fraction(factor.zeta_halves, 2)),
                "r_power": str(factor.power),
                "coefficients": list(map(integer_text, factor.coefficients)),
            }
        }


def _constant_record(constant: Surd) -> dict[str, str]:
    p, q, a, b = constant.smallest_parts()
    return {
        "coefficient": str(Fraction(p, q)),
        "radicand": str(Fraction(a, b)),
        "pi_power": str(Fraction(-constant.pi_power, 2)),
    }
