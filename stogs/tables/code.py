"""A table as a module of functions in Python, C or Fortran."""

import re
import textwrap
import zlib
from collections.abc import Iterator
from math import log

from stogs.descriptions.choices import notes
from stogs.errors import StogsError
from stogs.limits import CARTESIAN_CODE_L
from stogs.notation.code import LANGUAGES
from stogs.notation.code_formulas import T
from stogs.notation.nodes import (
    Call,
    Node,
    Number,
    Power,
    R,
    X,
    Y,
    Z,
    fraction_of,
    polynomial,
    power,
    product,
    symbol,
)
from stogs.reports.ascii import transliterated
from stogs.reports.captions import one_line
from stogs.reports.layout import Layout
from stogs.reports.markup import plain
from stogs.reports.model import Report
from stogs.tables.rounding import warning_of_rounding
from stogs.wavefunctions.choice import Choice, has_basis
from stogs.wavefunctions.wavefunction import Wavefunction

_PREFIXES = {"full": "phi", "radial": "radial", "angular": "angular"}
_SURE_DIGITS = 16  # that a double holds
_LARGEST_INTEGER, _NEGLIGIBLE_BEYOND = 2**63, 75  # NumPy's, and a value of ζr
_SMALL_ZETA = 0.1


class Steps:
    """Assignments for a template. A variable may be assigned again, and is listed only once."""

    def __init__(self, assignments: list[tuple[str, str]]) -> None:
        self._assignments = assignments

    def items(self) -> list[tuple[str, str]]:
        return self._assignments

    def keys(self) -> list[str]:
        return list(dict(self._assignments))

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __len__(self) -> int:
        return len(self.keys())

    def __repr__(self) -> str:
        return repr(self._assignments)


def code_data(
    choice: Choice, orbitals: Iterator[Wavefunction], report: Report, layout: Layout
) -> dict[str, object]:
    convention, language = choice.convention, layout.format.name
    choice.request.refuse(f"to --format {language}", "symbol", "exact")
    if has_basis(choice):
        choice.basis.require_numbers("generated code")
    if (
        convention.angular == "cartesian"
        and max(name.l for name in choice.extreme_names()) > CARTESIAN_CODE_L
    ):
        raise StogsError(f"Cartesian code would overflow beyond l = {CARTESIAN_CODE_L}: use --angular real")
    paragraphs = [layout.caption or "", plain(report.conventions), *map(plain, notes(choice))]
    paragraphs += ["Atomic units; angles in radians.", f"Made by: {report.command}"]
    subject = "regular solid harmonics" if convention.solid else convention.family.title
    digits = min(convention.digits or _SURE_DIGITS, _SURE_DIGITS)
    if has_basis(choice) or digits < _SURE_DIGITS:
        advice = "in this code, so use evaluate of stogs.orbital for such functions"
        orbitals = warning_of_rounding(orbitals, lambda each: each.radial_digits_lost(), digits, advice)
    return {
        "comment": [line for paragraph in paragraphs for line in _comment_lines(paragraph)],
        "subject": subject[0].upper() + subject[1:],
        "is_complex": convention.angular == "complex",
        "functions": (_function(orbital, language) for orbital in orbitals),
        "guard": f"STOGS_{zlib.crc32(report.command.encode(errors='replace')):08X}_H",
    }


def _comment_lines(text: str) -> list[str]:
    """With nothing left in them that could end a C comment."""
    return textwrap.wrap(
        re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", transliterated(one_line(text))), 88
    )


def _function(orbital: Wavefunction, language: str) -> dict[str, object]:
    convention, name, printer = orbital.convention, orbital.name, LANGUAGES[language]
    recurrences, formula = orbital.program()
    is_cartesian = convention.angular == "cartesian"
    arguments = ["x", "y", "z"] if is_cartesian else ["r", "theta", "phi"]
    if not is_cartesian and not convention.solid:
        arguments = {"full": arguments, "radial": ["r"], "angular": ["theta", "phi"]}[convention.part]
    used = formula.symbols().union(*(value.symbols() for _, value in recurrences))
    steps: dict[str, Node] = {}
    if is_cartesian and used & {"r", "t"}:
        steps["r"] = Call("sqrt", polynomial((1, power(axis, 2)) for axis in (X, Y, Z)))
    if "t" in used:
        decay = convention.family.decay(int(name.n or 0))
        if convention.zeta is not None:
            steps["zeta"] = fraction_of(decay * convention.zeta)
        elif convention.family.has_charge:
            arguments.append("charge" if is_cartesian and language == "fortran" else "Z")  # z is Z to Fortran
            steps["zeta"] = fraction_of(decay, (symbol(arguments[-1]),))
        else:
            arguments.append("zeta")
        steps["t"] = product((symbol("zeta"), R))
    used = used.union(*(value.symbols() for value in steps.values()))
    if language == "python":
        steps = {each: product((Number(1), symbol(each))) for each in _overflowing(orbital, formula)} | steps
    assignments = [(variable, printer.write(value)) for variable, value in steps.items()]
    assignments += [(printer.write(variable), printer.write(value)) for variable, value in recurrences]
    numbers = [name.shell.replace(".", "p"), name.l, name.m, f"copy{name.copy}" if name.copy else None]
    parts = [str(number).replace("-", "m") for number in numbers if number not in (None, "")]
    return {
        "name": "_".join([_PREFIXES[convention.part], *parts]),
        "label": name.ascii(),
        "arguments": arguments,
        "unused": [argument for argument in arguments if argument not in used],
        "steps": Steps(assignments) if recurrences else dict(assignments),
        "lines": printer.lines(formula),
    }


def _overflowing(orbital: Wavefunction, formula: Node) -> list[str]:
    """The arguments whose powers would overflow an array of integers while the function still counts."""
    convention, used = orbital.convention, formula.symbols()
    if convention.solid and orbital.name.l > 1:  # nothing makes it decay
        return [each for each in ("xyz" if convention.angular == "cartesian" else "r") if each in used]
    if convention.angular == "cartesian":
        arguments, degree, zeta = ["x", "y", "z"], orbital.name.l, _SMALL_ZETA
    else:
        powers = (node for node in formula.walk() if isinstance(node, Power) and node.base in (R, T))
        exponents = [each.exponent.value for each in powers if isinstance(each.exponent, Number)]
        arguments, degree, zeta = ["r"], int(max(exponents, default=0)), orbital.exponent()
        if "t" in used:
            arguments, zeta = arguments if convention.zeta is None else [], 1  # else t is a float already
    return arguments if degree * log(_NEGLIGIBLE_BEYOND / zeta) > log(_LARGEST_INTEGER) else []
