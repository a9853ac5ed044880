"""The overlaps of all Slater functions up to n, as sums over A_i B_j, in plain SymPy."""

import sys
from itertools import product

import sympy as sp

xi, eta, p, t, c = sp.symbols("xi eta p t c", positive=True)
subshells = [(n, l) for n in range(1, int(sys.argv[1]) + 1) for l in range(n)]


def function(n, l, m, r, z, share):
    """Without its exponential, and without the m-th power of the distance from the axis."""
    radial = (2 * share) ** (n + sp.S.Half) / sp.sqrt(sp.factorial(2 * n))
    polar = sp.sqrt((l + sp.S.Half) * sp.factorial(l - m) / sp.factorial(l + m)) * sp.diff(
        sp.legendre(l, c), c, m
    )
    return radial * sp.cancel(r ** (n - 1 - m) * polar.subs(c, z / r))


for (n, l), (k, j) in product(subshells, repeat=2):
    for m in range(min(l, j) + 1):
        a = function(n, l, m, xi + eta, 1 + xi * eta, p * (1 + t) / 2)
        b = function(k, j, m, xi - eta, xi * eta - 1, p * (1 - t) / 2)
        integrand = sp.Poly(a * b * ((xi**2 - 1) * (1 - eta**2)) ** m * (xi**2 - eta**2), xi, eta)
        total = sum(d * sp.Symbol(f"A{i}") * sp.Symbol(f"B{h}") for (i, h), d in integrand.terms())
        print(n, l, k, j, m, sp.latex(sp.factor_terms(total)))
