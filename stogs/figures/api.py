"""`stogs.plot`."""

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from stogs import limits
from stogs.errors import StogsError, one_of, refuse_options
from stogs.figures.canvas import require_matplotlib
from stogs.figures.curves import Curve, comparison_figure, radial_figure
from stogs.figures.maps import PLANES, overlap_figure, slice_figure
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.orbital import Orbital
from stogs.wavefunctions.request import ChoiceOptions, choose

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import Unpack

KINDS = ("radial", "density", "compare", "slice", "overlap")


def plot(
    *names: str, kind: str | None = None, plane: str | None = None, **options: "Unpack[ChoiceOptions]"
) -> "Figure":
    """A matplotlib figure of the orbitals that `stogs.orbitals` would give. ζ is 1 unless given."""
    require_matplotlib()
    kind = one_of("--kind", kind or "radial", KINDS)
    given: dict[str, Any] = {
        key: value for key, value in options.items() if value is not None and value != ()
    }
    refuse_options(
        "to a plot", **{key: given.get(key) for key in ("part", "angular", "trig", "digits", "symbol")}
    )
    if kind == "slice":
        if not names and not given.keys() & {"n", "basis"}:
            given["n"] = "1..3"
        choice = choose(names, **given)
        chosen_plane = None if plane is None else one_of("--plane", plane, PLANES)
        return slice_figure(_at_most(choice, limits.PLOT_PANELS), chosen_plane, _title(choice))
    refuse_options(f"to --kind {kind}", plane=plane)
    choice = choose(names, **given, part="radial")
    orbitals = _at_most(choice, limits.PLOT_PANELS if kind == "compare" else limits.PLOT_CURVES)
    measure = choice.convention.measure
    if kind in ("radial", "density"):
        return radial_figure(_curves(orbitals), _title(choice), kind, measure)
    refuse_options(f"to --kind {kind}, which shows both stages", stage=given.get("stage"))
    given |= {"stage": "slater", "method": None}
    slater = _curves(list(choose(names, **given, part="radial")))
    if kind == "overlap":
        return overlap_figure(slater, _curves(orbitals), measure, _title(choice, "Overlaps before and after"))
    if measure == "flat":
        raise StogsError("--kind compare shows functions in space: leave out --measure flat")
    title = _title(choice, "Slater, orthonormal and hydrogenic (Z = nζ) functions")
    return comparison_figure(slater, _curves(orbitals), [orbital._exponent() for orbital in orbitals], title)


def _at_most(choice: Choice, most: int) -> list[Orbital]:
    orbitals = list(islice(choice, most + 1))
    if len(orbitals) > most:
        raise StogsError(f"this plot takes at most {most} functions: narrow --n and --l, or name some")
    return orbitals


def _curves(orbitals: Sequence[Orbital]) -> list[Curve]:
    return [Curve(orbital._name, orbital.evaluate) for orbital in orbitals]


def _title(choice: Choice, subject: str | None = None) -> str:
    flat = " (flat measure: not orthonormal in space)" * (choice.convention.measure == "flat")
    return f"{subject or choice.title()}, {choice.exponents()}{flat}"
