"""A table as a module of functions in Python, C or Fortran."""

import re
import textwrap
from collections.abc import Iterator

from stogs.errors import StogsError, refuse_options
from stogs.limits import CARTESIAN_CODE_L
from stogs.notation.code import LANGUAGES, PythonPrinter
from stogs.notation.nodes import Call, Node, R, X, Y, Z, fraction_of, polynomial, power, product, symbol
from stogs.reports.ascii import transliterated
from stogs.reports.captions import one_line
from stogs.reports.layout import Layout
from stogs.reports.markup import plain
from stogs.reports.model import Report
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.orbital import Orbital

_PREFIXES = {"full": "phi", "radial": "radial", "angular": "angular"}
_ADVICE = "in double precision, so use evaluate of stogs.orbital for such functions"
_SURE_DIGITS = 16  # that a double holds


def code_data(
    choice: Choice, orbitals: Iterator[Orbital], report: Report, layout: Layout
) -> dict[str, object]:
    convention, language = choice.convention, layout.format.name
    refuse_options(
        f"to --format {language}", symbol=choice.options.get("symbol"), exact=choice.options.get("exact")
    )
    if convention.angular == "cartesian" and max(name.l for name in choice.widest_names()) > CARTESIAN_CODE_L:
        raise StogsError(f"Cartesian code would overflow beyond l = {CARTESIAN_CODE_L}: use --angular real")
    paragraphs = [layout.caption or "", plain(report.conventions), *map(plain, choice.notes(marks=False))]
    paragraphs += ["Atomic units; angles in radians.", f"Made by: {report.command}"]
    orbitals = choice.warn_of_rounding(orbitals, _SURE_DIGITS, _ADVICE, in_code=True)
    return {
        "comment": [line for paragraph in paragraphs for line in _comment_lines(paragraph)],
        "is_complex": convention.angular == "complex",
        "functions": (_function(orbital, choice, LANGUAGES[language]) for orbital in orbitals),
    }


def _comment_lines(text: str) -> list[str]:
    """With nothing left in them that could end a C comment."""
    return textwrap.wrap(
        re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", transliterated(one_line(text))), 88
    )


def _function(orbital: Orbital, choice: Choice, printer: PythonPrinter) -> dict[str, object]:
    convention, name = choice.convention, orbital._name
    formula = orbital._code_formula()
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
        "label": orbital.label,
        "arguments": arguments,
        "unused": [argument for argument in arguments if argument not in used],
        "steps": {variable: printer.write(value) for variable, value in steps.items()},
        "lines": printer.lines(formula),
    }
