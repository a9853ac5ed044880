"""`stogs.orbital`, `stogs.orbitals` and `stogs.table`."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from stogs.reports.formats import TABLE_FORMATS
from stogs.reports.layout import LayoutOptions, take_layout
from stogs.reports.render import render
from stogs.tables.table import table_report
from stogs.wavefunctions.orbital import Orbital
from stogs.wavefunctions.request import ChoiceOptions, FunctionOptions, choose

if TYPE_CHECKING:
    from typing_extensions import Unpack


class TableOptions(ChoiceOptions, LayoutOptions, total=False):
    format: str | None


def orbital(n: int, l: int, m: int = 0, **options: "Unpack[FunctionOptions]") -> Orbital:
    """One orbital. The keywords are the options of `stogs table`: stage, measure, zeta, angular, …"""
    return next(iter(choose((), n=n, l=l, m=m, **options)))


def orbitals(*names: str, **options: "Unpack[ChoiceOptions]") -> list[Orbital]:
    """The orbitals with these names, or in the ranges `n`, `l` and `m`, in the table's order."""
    return list(choose(names, **options))


def table(*names: str, **options: "Unpack[TableOptions]") -> str:
    """The text that `stogs table` prints for the same names and options."""
    return "".join(stream_table(names, dict(options)))


def stream_table(names: Sequence[str], options: dict[str, Any]) -> Iterator[str]:
    layout = take_layout(options, TABLE_FORMATS)
    return render(table_report(choose(names, layout.format.name, **options), layout), layout)
