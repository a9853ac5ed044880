"""`stogs.verify`: the chosen orbitals, handed to the checks as they are printed."""

from itertools import islice
from math import ceil
from typing import TYPE_CHECKING

from stogs import limits
from stogs.errors import StogsError, refuse_options
from stogs.reports.model import command_line
from stogs.verification.result import Claims, Verification, find_failures
from stogs.wavefunctions.basis_choice import BasisChoice
from stogs.wavefunctions.choice import Choice
from stogs.wavefunctions.orbital import Orbital
from stogs.wavefunctions.request import ChoiceOptions, choose

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _claims(choice: Choice, orbitals: list[Orbital]) -> Claims:
    convention = choice.convention
    claims = Claims(convention.measure, convention.stage != "orthogonal", has_nodes=True)
    if not isinstance(choice, BasisChoice):
        return claims
    # The count of nodes is a theorem for one ζ only.
    choice.basis._require_numbers("verify")
    claims, digits = claims._replace(has_nodes=False), convention.digits
    if digits is None:
        return claims
    choice.warn_of_dependence()
    choice.warn_of_cancellation()
    lost = ceil(max(choice.digits_lost(orbital, in_code=False) for orbital in orbitals))
    # What rounding can explain, but never so much that the check means nothing.
    decade = min(1 + lost - digits, max(2 - digits, -3))
    return claims._replace(tolerance=f"1e{decade}", precision=digits + 2 * lost + 20)


def verify(*names: str, **options: "Unpack[ChoiceOptions]") -> Verification:
    """Check every overlap, norm and node count of the orbitals that `stogs.orbitals` would give."""
    refuse_options("to verify", **{key: options.get(key) for key in ("part", "angular")})
    if not options.get("basis"):
        refuse_options("to verify with one ζ, which is exact", digits=options.get("digits"))
    choice = choose(names, **options)
    orbitals = list(islice(choice, limits.VERIFY_ORBITALS + 1))
    if len(orbitals) > limits.VERIFY_ORBITALS or any((o.n or 0) > limits.VERIFY_N for o in orbitals):
        most = f"{limits.VERIFY_ORBITALS:,} orbitals with n up to {limits.VERIFY_N}"
        raise StogsError(f"verify takes at most {most}: narrow --n, --l or --m")
    count, claims = len(orbitals), _claims(choice, orbitals)
    failures = find_failures([(orbital._name, orbital._formula()) for orbital in orbitals], claims)
    return Verification(
        orbitals=count,
        pairs=count * (count - 1) // 2,
        norms=count * claims.normalised,
        node_counts=count * claims.has_nodes,
        failures=tuple(failures),
        tolerance=claims.tolerance,
        _description=choice.conventions(),
        _notes=choice.notes(marks=False),
        _command=command_line("stogs verify", choice.arguments, choice.options),
    )
