"""The table of orbitals: a Choice, as a report for one format."""

from collections.abc import Iterator

from stogs.errors import warn
from stogs.progress import announce
from stogs.reports.formats import CODE_FORMATS
from stogs.reports.layout import Layout
from stogs.reports.markup import plain
from stogs.reports.model import Cell, Column, Figure, Report, Row, Sheet, command_line, plain_sheet
from stogs.tables.columns import QUANTUM_NUMBERS, Key
from stogs.wavefunctions.choice import FLAT_NOTE, Choice
from stogs.wavefunctions.orbital import Orbital


def table_report(choice: Choice, layout: Layout) -> Report:
    command = command_line("stogs table", choice.arguments, choice.options | layout.options())
    report = Report(choice.title(), command, conventions=choice.conventions())
    orbitals = _announced(iter(choice))
    if choice.convention.digits and layout.format.name not in CODE_FORMATS:
        orbitals = choice.warn_of_rounding(
            orbitals, choice.convention.digits, "after rounding: raise --digits"
        )
    if layout.format.for_reading:
        return report._replace(sheets=[_sheet_for_reading(choice, orbitals, layout)])
    if layout.format.name in CODE_FORMATS:
        from stogs.tables.code import code_data

        return report._replace(data=code_data(choice, orbitals, report, layout))
    if layout.format.name == "json":
        report = report._replace(data=_data(choice, iter(choice) if layout.template else orbitals))
    elif choice.convention.measure == "flat":
        warn(FLAT_NOTE)
    sheet = plain_sheet(",".join([*QUANTUM_NUMBERS[choice.convention.part], "label", "expression"]), ())
    return report._replace(sheets=[sheet._replace(rows=_plain_rows(orbitals))])


def _sheet_for_reading(choice: Choice, orbitals: Iterator[Orbital], layout: Layout) -> Sheet:
    keys, widest = choice.keys(layout.narrow), choice.widest_names()
    columns = [
        Column(heading, align, width=max(len(plain(cell(name))) or 1 for name in widest))
        for heading, align, cell in keys
    ]
    columns.append(Column("Function", wraps=True))
    return Sheet(choice.conventions(), columns, _rows(choice, orbitals, keys), choice.notes())


def _rows(choice: Choice, orbitals: Iterator[Orbital], keys: list[Key]) -> Iterator[Row]:
    cells = [cell for _, _, cell in keys]
    previous = None
    for orbital in orbitals:
        name, group = orbital._name, choice.group(orbital._name)
        row = [cell(name) for cell in cells]
        row.append(orbital._printed_formula())
        yield Row(row, previous not in (None, group), orbital._template_record)
        previous = group


def _plain_rows(orbitals: Iterator[Orbital]) -> Iterator[Row]:
    """Without the keys of `_rows`, whose calls would weigh on the largest tables."""
    for orbital in orbitals:
        name = n, l, m, _, _ = orbital._name
        numbers: list[Cell] = [l] if n is None else [n if type(n) is int else Figure(name.shell), l]
        if m is not None:
            numbers.append(m)
        yield Row([*numbers, name, orbital._formula()], False, orbital._template_record)


def _data(choice: Choice, orbitals: Iterator[Orbital]) -> dict[str, object]:
    convention = choice.convention
    return {
        "caption": plain(choice.conventions()),
        **{key: getattr(convention, key) for key in ("stage", "measure", "angular", "part", "digits")},
        "zeta": None if convention.zeta is None else str(convention.zeta),
        "notes": [plain(note) for note in choice.notes(marks=False)],
        "orbitals": (orbital._record() for orbital in orbitals),
    }


def _announced(orbitals: Iterator[Orbital]) -> Iterator[Orbital]:
    for count, orbital in enumerate(orbitals):
        if not count % 64:
            announce(f"row {count + 1:,}: {orbital.label}")
        yield orbital
