"""Closed forms and readers that share no code with stogs."""

import csv
import io
import sqlite3
from contextlib import closing

import mpmath
import sympy as sp

r, zeta = sp.symbols("r zeta", positive=True)
theta, phi, x, y, z = sp.symbols("theta phi x y z", real=True)
NAMES = {str(symbol): symbol for symbol in (r, zeta, theta, phi, x, y, z, sp.Symbol("Z", positive=True))}
CARTESIAN = {x: r * sp.sin(theta) * sp.cos(phi), y: r * sp.sin(theta) * sp.sin(phi), z: r * sp.cos(theta)}


def read(expression):
    return sp.sympify(expression, locals=NAMES)


def csv_rows(text):
    csv.field_size_limit(10**8)
    return list(csv.DictReader(io.StringIO(text)))


def expressions(text):
    """A CSV table as {quantum numbers: SymPy expression}."""
    return {tuple(int(row[k]) for k in "nlm" if k in row): read(row["expression"]) for row in csv_rows(text)}


def laguerre_radial(n, l, measure="volume"):
    k, order = n - l - 1, 2 * l + (2 if measure == "volume" else 0)
    norm = sp.sqrt((2 * zeta) ** (order + 1) * sp.factorial(k) / sp.factorial(k + order))
    return (-1) ** k * norm * r**l * sp.assoc_laguerre(k, order, 2 * zeta * r) * sp.exp(-zeta * r)


def radial_value(n, l, radius, exponent=1):
    with mpmath.workdps(60 + n):
        k, t = n - l - 1, 2 * mpmath.mpf(exponent) * radius
        norm = mpmath.sqrt(
            (2 * mpmath.mpf(exponent)) ** 3 * mpmath.factorial(k) / mpmath.factorial(n + l + 1)
        )
        series = sum(
            (-t) ** j * mpmath.binomial(k + 2 * l + 2, k - j) / mpmath.factorial(j) for j in range(k + 1)
        )
        return (-1) ** k * norm * t**l * series * mpmath.exp(-t / 2)


def real_harmonic(l, m, polar, azimuth):
    with mpmath.workdps(40):
        value = mpmath.spherharm(l, abs(m), polar, azimuth) * (-1) ** abs(m)
        return value.real if m == 0 else mpmath.sqrt(2) * (value.real if m > 0 else value.imag)


def at_a_point(expression, digits=40):
    point = {
        r: sp.Rational(13, 7),
        theta: sp.Rational(5, 7),
        phi: sp.Rational(9, 11),
        zeta: sp.Rational(6, 5),
    }
    return expression.subs(CARTESIAN).evalf(digits, subs=point)


def agree(first, second, tolerance=1e-30):
    return abs(at_a_point(first) - at_a_point(second)) <= tolerance * abs(at_a_point(second))


def nist_configurations(database):
    """The electrons by (n, l) for each (Z, charge) up to lawrencium, from the mendeleev package's file."""
    with closing(sqlite3.connect(database)) as connection:
        rows = connection.execute(
            "select atomic_number, ion_charge, ground_shells from ionizationenergies"
        ).fetchall()
        numbers = dict(connection.execute("select symbol, atomic_number from elements"))
    shells = {(z, charge): text for z, charge, text in rows}

    def expanded(text):
        electrons = {}
        for part in text.split("."):
            if part.startswith("["):
                electrons |= expanded(shells[numbers[part[1:-1]], 0])
            else:
                electrons[int(part[0]), "spdf".index(part[1])] = int(part[2:] or 1)
        return electrons

    return {ion: expanded(text) for ion, text in shells.items() if ion[0] <= 103}
