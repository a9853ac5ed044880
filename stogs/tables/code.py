"""A table as a module of functions in Python, C or Fortran."""

import re
import textwrap
from collections.abc import Iterator

from stogs.descriptions.choices import notes
from stogs.errors import StogsError
from stogs.limits import CARTESIAN_CODE_L
from stogs.maths.cancellation import polar_digits_lost
from stogs.notation.code import LANGUAGES, PythonPrinter
from stogs.notation.nodes import Call, Node, R, X, Y, Z, fraction_of, polynomial, power, product, symbol
from stogs.reports.ascii import transliterated
from stogs.reports.captions import one_line
from stogs.reports.layout import Layout
from stogs.reports.markup import plain
from stogs.reports.model import Report
from stogs.tables.rounding import warning_of_rounding
from stogs.wavefunctions.choice import Choice, has_basis
from stogs.wavefunctions.wavefunction import Wavefunction

_PREFIXES = {"full": "phi", "radial": "radial", "angular": "angular"}
_ADVICE = "in double precision, so use evaluate of stogs.orbital for such functions"
_SURE_DIGITS = 16  # that a double holds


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
    orbitals = warning_of_rounding(orbitals, _digits_lost, _SURE_DIGITS, _ADVICE)
    return {
        "comment": [line for paragraph in paragraphs for line in _comment_lines(paragraph)],
        "is_complex": convention.angular == "complex",
        "functions": (_function(orbital, LANGUAGES[language]) for orbital in orbitals),
    }


def _digits_lost(orbital: Wavefunction) -> float:
    name = orbital.name
    return orbital.radial_digits_lost() + (0 if name.m is None else polar_digits_lost(name.l, name.m))


def _comment_lines(text: str) -> list[str]:
    """With nothing left in them that could end a C comment."""
    return textwrap.wrap(
        re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", transliterated(one_line(text))), 88
    )


def _function(orbital: Wavefunction, printer: PythonPrinter) -> dict[str, object]:
    convention, name = orbital.convention, orbital.name
    formula = orbital.code_formula()
    arguments = {"full": ["r", "theta", "phi"], "radial": ["r"], "angular": ["theta", "phi"]}[convention.part]
    used = formula.symbols()
    steps: dict[str, Node] = {}
    if "t" in used:
        steps["t"] = product((symbol("zeta"), R))
        used |= {"zeta", "r"}
        if convention.zeta is None:
            arguments.append("zeta")
        else:
            steps = {"zeta": fraction_of(convention.zeta)} | steps
    if convention.angular == "cartesian":
        arguments = ["x", "y", "z", *(argument for argument in arguments if argument == "zeta")]
        if "r" in used:
            steps = {"r": Call("sqrt", polynomial((1, power(axis, 2)) for axis in (X, Y, Z)))} | steps
            used |= {"x", "y", "z"}
    numbers = [name.shell.replace(".", "p"), name.l, name.m, f"copy{name.copy}" if name.copy else None]
    parts = [str(number).replace("-", "m") for number in numbers if number not in (None, "")]
    return {
        "name": "_".join([_PREFIXES[convention.part], *parts]),
        "label": name.ascii(),
        "arguments": arguments,
        "unused": [argument for argument in arguments if argument not in used],
        "steps": {variable: printer.write(value) for variable, value in steps.items()},
        "lines": printer.lines(formula),
    }
