"""Are Jee's functions closer to hydrogen's than Slater's are? Their overlaps with it at Z = nζ, exactly."""

import sympy

import stogs


def overlap(first, second):
    return sympy.integrate(sympy.expand(first * second * stogs.r**2), (stogs.r, 0, sympy.oo))


print("| | Slater | Orthonormal | Jee |\n| --- | --- | --- | --- |")
for n, l in [(2, 0), (3, 0), (3, 1), (4, 0), (4, 1), (4, 2)]:
    hydrogen = stogs.orbital(n, l, part="radial", family="hydrogenic", charge=n)
    cells = [hydrogen.label]
    for options in ({"stage": "slater"}, {}, {"measure": "flat"}):
        radial = stogs.orbital(n, l, part="radial", zeta=1, **options).expr
        cells.append(f"{abs(overlap(radial, hydrogen.expr)) / sympy.sqrt(overlap(radial, radial)).n():.4f}")
    print("|", " | ".join(cells), "|")
