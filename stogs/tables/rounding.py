"""The warning that rounded coefficients cancel."""

from collections.abc import Callable, Iterator

from stogs.errors import warn
from stogs.wavefunctions.wavefunction import Wavefunction


def warning_of_rounding(
    functions: Iterator[Wavefunction], digits_lost: Callable[[Wavefunction], float], digits: int, advice: str
) -> Iterator[Wavefunction]:
    """Pass the functions on, with one warning at the first that loses over half of `digits`."""
    for function in functions:
        lost = digits_lost(function)
        if lost > max(digits / 2, 2):
            warn(f"{function.name.ascii()} loses {lost:.0f} of {digits} digits as its terms cancel {advice}")
            yield function
            break
        yield function
    yield from functions
