"""Molecules from XYZ files."""

import os
import re
from collections import Counter
from itertools import combinations
from math import dist
from typing import NamedTuple

from stogs import limits
from stogs.atoms.elements import SYMBOLS, read_element
from stogs.errors import StogsError, one_of, quoted
from stogs.notation.numbers import read_number
from stogs.textfiles import TextFile, read_file

_BOHRS = {"angstrom": 1 / 0.529177210903, "bohr": 1.0}  # CODATA 2018
_CLOSEST, _FARTHEST = 0.1, 1e6  # bohr


class Nucleus(NamedTuple):
    z: int
    position: tuple[float, ...]  # in bohr
    line: int


def read_xyz(path: str | os.PathLike[str], unit: str | None) -> list[Nucleus]:
    scale = _BOHRS[one_of("--unit", (unit or "angstrom").lower().replace("å", "a").replace("ö", "o"), _BOHRS)]
    file = read_file(path)
    first, count = next(((number, line) for number, line in file.lines() if line), (1, ""))
    if not re.fullmatch("[0-9]{1,9}", count) or not int(count):
        raise file.error(first, f"an XYZ file starts with its number of atoms, not {quoted(count)}")
    if int(count) > limits.ATOMS:
        raise file.error(first, f"{count} atoms are too many: at most {limits.ATOMS} work")
    lines = [(number, line) for number, line in file.lines() if line and number > first + 1]
    if len(lines) != int(count):
        raise file.error(first, f"the atom count is {count}, but {len(lines)} lines follow the comment line")
    nuclei = [_nucleus(file, number, line, scale) for number, line in lines]
    for a, b in combinations(nuclei, 2):
        if dist(a.position, b.position) < _CLOSEST:
            raise StogsError(
                f"{file.name}, lines {a.line} and {b.line}: two atoms are in one place; move one"
            )
    return nuclei


def _nucleus(file: TextFile, number: int, line: str, scale: float) -> Nucleus:
    words = line.split() if len(line.split()) > 3 else re.split(r"\s*[,;]\s*", line)
    coordinates = [read_number(word.rstrip(",;").replace(",", ".")) for word in words[1:4]]
    position = tuple(float(c) * scale for c in coordinates if c is not None and abs(c) < _FARTHEST)
    if len(position) < 3:
        raise file.error(
            number, f"{quoted(line)} is not an element and three coordinates, like O 0.0 0.0 0.117"
        )
    element = re.sub("(?<=[A-Za-z])[0-9]*[,;]?$", "", words[0])  # O1 is an oxygen
    return Nucleus(read_element(element, file.place(number)), position, number)


def chemical_formula(nuclei: list[Nucleus], charge: int) -> str:
    """In Hill's order."""
    counts = Counter(SYMBOLS[nucleus.z - 1] for nucleus in nuclei)
    order = sorted(counts, key=lambda s: (s not in ("C", "H") if "C" in counts else True, s))
    return "".join(f"{s}{counts[s] if counts[s] > 1 else ''}" for s in order) + (
        f" ({charge:+})" if charge else ""
    )
