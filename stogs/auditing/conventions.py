"""Which conventions a printed table follows, as far as its rows show."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple

from stogs.auditing.balls import working_precision
from stogs.auditing.expansion import RATE_UNIT, Expander, NotSlater
from stogs.auditing.judge import sign_between
from stogs.errors import StogsError
from stogs.maths.radial import MEASURES, STAGES
from stogs.notation.formulas import Convention
from stogs.notation.names import Name
from stogs.notation.nodes import KNOWN_SYMBOLS, Call, Node
from stogs.notation.numbers import number_text, read_exponent
from stogs.reading.formulas import Unreadable

_SAMPLE_ROWS = 150  # on which other conventions are tried


class PrintedRow(NamedTuple):
    name: Name
    formula: Node


def _nodes(name: Name) -> int:
    return 0 if name.n is None else int(name.n) - name.l - 1


def _exponentials(rows: list[PrintedRow]) -> Iterator[Call]:
    for row in rows[:_SAMPLE_ROWS]:
        for node in row.formula.walk():
            if isinstance(node, Call) and node.function == "exp" and "r" in node.symbols():
                yield node


def _mostly_hold(rows: list[PrintedRow], symbols: set[str]) -> bool:
    sample = rows[:_SAMPLE_ROWS]
    return 2 * sum(bool(row.formula.symbols() & symbols) for row in sample) >= len(sample)


def exponent_names(rows: list[PrintedRow]) -> set[str]:
    """ζ and ξ; in a table that does without them, also the letter that most of its exponentials hold."""
    if _mostly_hold(rows, {"zeta", "xi"}):
        return {"zeta", "xi"}
    counts = Counter(
        name for call in _exponentials(rows) for name in sorted(call.symbols() - KNOWN_SYMBOLS.keys())
    )
    return {"zeta", "xi", *(name for name, _ in counts.most_common(1))}


def as_the_table_is(
    rows: list[PrintedRow], convention: Convention, exponents: set[str]
) -> tuple[Convention, list[str]]:
    """What the table itself shows: complex harmonics, a number for ζ, or radial factors alone."""
    notes = []
    with_m = [row for row in rows if row.name.m]
    if 2 * sum("I" in row.formula.symbols() for row in with_m) > len(with_m):
        convention = convention._replace(angular="complex")
        notes.append("The table holds complex harmonics, and is judged as such.")
    if convention.zeta is None and not _mostly_hold(rows, exponents):
        for zeta, _ in Counter(filter(None, map(_rate, _exponentials(rows)))).most_common(1):
            convention = convention._replace(zeta=zeta)
            notes.append(f"The table has ζ = {number_text(zeta)}, and is judged at that value.")
    if rows and all(row.name.m is None and row.name.n for row in rows):
        # Without m, an s function could be a whole orbital or its radial factor.
        radial = convention._replace(part="radial")
        as_radial, as_whole = (_matches(rows, each, exponents) for each in (radial, convention))
        if as_radial > as_whole or (as_radial == as_whole and any(row.name.l for row in rows)):
            convention = radial
            notes.append("The table has no m, and is judged as radial factors.")
    return convention, notes


def _rate(
    exponential: Call, exponents: Collection[str] = (), zeta: Fraction | None = None
) -> Fraction | None:
    try:
        with working_precision(0):
            monomial = next(iter(Expander(exponents, zeta).expand(exponential).terms))
        rate = Fraction(monomial.rate, RATE_UNIT).limit_denominator(10**33)
        return read_exponent(rate, "")
    except (StogsError, NotSlater):
        return None


def meant(name: Name, convention: Convention) -> tuple[Name, Convention]:
    """The orbital, or the part of it, that a row stands for."""
    if name.m is None and not name.l and convention.part == "full":
        name = name._replace(m=0)
    if name.n is None and name.m is None:
        raise Unreadable("the row gives neither n nor m")
    part = "angular" if name.n is None else "radial" if name.m is None else "full"
    return name._replace(is_complex=convention.angular == "complex"), convention._replace(part=part)


def _signs(rows: list[PrintedRow], convention: Convention, exponents: set[str]) -> Iterator[int]:
    for row in rows:
        try:
            yield sign_between(row.formula, *meant(row.name, convention), exponents)
        except Unreadable:
            yield 0


def _matches(rows: list[PrintedRow], convention: Convention, exponents: set[str]) -> int:
    return sum(map(abs, _signs(rows[:_SAMPLE_ROWS], convention, exponents)))


def _sign_conventions(is_complex: bool) -> dict[str, Callable[[Name], int]]:
    """Each with the power of −1 by which it differs from ours."""
    angular: dict[str, Callable[[Name], int]] = {
        "the Condon–Shortley sign (−1)^m": lambda name: abs(name.m or 0),
        "the Condon–Shortley sign on positive m alone": lambda name: max(name.m or 0, 0),
    }
    if is_complex:
        angular = {"no Condon–Shortley sign": lambda name: max(name.m or 0, 0)}
    hydrogenic = "the hydrogenic sign (−1)^(n−l−1)"
    both = {f"{words} and {hydrogenic}": partial(_with_nodes, parity) for words, parity in angular.items()}
    return {"": lambda _: 0, **angular, hydrogenic: _nodes, **both}


def _with_nodes(parity: Callable[[Name], int], name: Name) -> int:
    return parity(name) + _nodes(name)


def _is_hydrogenic(row: PrintedRow, exponents: set[str]) -> bool:
    """Does it decay as e^(−Zr/n)?"""
    rates = [_rate(call, exponents, Fraction(1)) for call in _exponentials([row])]
    return rates == [Fraction(1, row.name.n or 1)]


def better_fit(rows: list[PrintedRow], asked: Convention, exponents: set[str]) -> list[str]:
    """Try the known conventions, and name the one that fits more rows than the one asked for."""
    sample = rows[:: len(rows) // _SAMPLE_ROWS + 1]
    excited = [row for row in sample if (row.name.n or 0) > 1]
    if len({row.name.n for row in sample}) > 1 and 2 * sum(
        _is_hydrogenic(r, exponents) for r in excited
    ) > len(excited):
        return ["The table fits hydrogenic functions better, which decay as exp(−Zr/n) and are not ours."]
    conventions = _sign_conventions(asked.angular == "complex")
    scores: dict[tuple[str, str, str], int] = {}
    # Among equal scores the first wins, so the fewest changes come first.
    for measure, stage in dict.fromkeys([(asked.measure, asked.stage), *product(MEASURES, STAGES)]):
        signs = list(_signs(sample, asked._replace(measure=measure, stage=stage), exponents))
        for words, parity in conventions.items():
            fits = (sign == (-1) ** parity(row.name) for sign, row in zip(signs, sample, strict=True))
            scores[measure, stage, words] = sum(fits)
    measure, stage, words = best = max(scores, key=scores.__getitem__)
    if best == (asked.measure, asked.stage, ""):
        return []
    options = f"--measure {measure}" * (measure != asked.measure), f"--stage {stage}" * (stage != asked.stage)
    changes = " and ".join(filter(None, [" ".join(filter(None, options)), words]))
    tried = f"{scores[best]} of {len(sample)} rows{' sampled' * (len(sample) < len(rows))}"
    return [f"The table fits better with {changes}: {tried} would match."]
