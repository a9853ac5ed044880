"""`stogs.basis`: a basis set that can show itself."""

from stogs.bases.model import BasisSet, zeta_text
from stogs.bases.sources import Resolver, Source
from stogs.notation.nodes import symbol
from stogs.reports.model import Cell, Column, Report, Row, Sheet, command_line, plain_sheet
from stogs.reports.result import Result


def basis(*sources: Source) -> "Basis":
    """The functions that these `--basis` values stand for, joined in order."""
    resolved = Resolver(sources).for_atom()
    return Basis(resolved.entries, resolved.specifications)


class Basis(BasisSet, Result):
    """`functions` holds (n, l, zeta) in order. Pass a Basis wherever `basis=` is taken."""

    def report(self, format: str) -> Report:
        report = Report("Basis", command_line("stogs basis", self.specifications, {}))
        rows = list(zip(self.names(), self.entries, strict=True))
        if format == "json":
            records = [
                {
                    "n": name.shell,
                    "l": name.l,
                    "zeta": zeta_text(e.function),
                    "label": name.ascii(),
                    "source": e.source,
                }
                for name, e in rows
            ]
            return report._replace(data={"functions": records})
        cells: list[list[Cell]] = [
            [name.shell, name.l, zeta_text(entry.function), name, entry.source] for name, entry in rows
        ]
        if format == "csv":
            return report._replace(sheets=[plain_sheet("n,l,zeta,label,source", cells)])
        columns = [
            *(Column(symbol(key), "r") for key in ("n", "l", "zeta")),
            Column("Label"),
            Column("Source", wraps=True),
        ]
        caption = f"The basis {self.description()}, with exponents in inverse bohr."
        return report._replace(sheets=[Sheet(caption, columns, map(Row, cells))])
