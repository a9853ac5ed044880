"""`stogs.audit`: a whole table against the exact functions. It diagnoses, and never repairs."""

import os
from fractions import Fraction

from stogs import limits
from stogs.auditing.conventions import PrintedRow, as_the_table_is, better_fit, exponent_names, meant
from stogs.auditing.entries import Entry, read_entries
from stogs.auditing.judge import exact_formula, judge, sign_between
from stogs.auditing.result import Audit, AuditRow
from stogs.errors import StogsError, expect_path, listed, one_of, quoted
from stogs.maths.radial import MEASURES, STAGES
from stogs.notation.formulas import Convention
from stogs.notation.nodes import Node
from stogs.notation.numbers import read_exponent
from stogs.papers import CAVEAT, PAPERS
from stogs.progress import announce
from stogs.reading.formulas import Unreadable, read_formula
from stogs.reports.model import command_line
from stogs.textfiles import TextFile, read_file


def audit(
    table: str | os.PathLike[str],
    *,
    measure: str | None = None,
    stage: str | None = None,
    zeta: int | float | Fraction | str | None = None,
) -> Audit:
    """Judge each row of a paper's table or of a file. The keywords say what it is meant to hold."""
    expect_path("table", table, "a paper's name or a file's path")
    paper = PAPERS.get(table.lower()) if isinstance(table, str) else None
    if paper is None and table != "-" and not os.path.exists(table):
        raise StogsError(f"{quoted(table, 200)} is neither a file nor a paper: use {listed(PAPERS)}")
    convention = Convention(
        one_of("--stage", stage or (paper.stage if paper else "orthonormal"), STAGES),
        one_of("--measure", measure or (paper.measure if paper else "volume"), MEASURES),
        zeta=None if zeta is None else read_exponent(zeta, "--zeta"),
    )
    file = read_file(paper.transcription if paper else table, limits.FILE_BYTES)
    entries = [_parsed(entry, file) for entry in read_entries(file)]
    rows = [PrintedRow(entry.name, node) for entry, node in entries if entry.name and node]
    exponents = exponent_names(rows)
    convention, notes = as_the_table_is(rows, convention, exponents)
    verdicts = tuple(_verdict(entry, node, convention, exponents) for entry, node in entries)
    better = []
    if any(verdict.verdict == "differs" for verdict in verdicts):
        readable = [
            row for row, verdict in zip(entries, verdicts, strict=True) if verdict.verdict != "unreadable"
        ]
        rows = [PrintedRow(entry.name, node) for entry, node in readable if entry.name and node]
        better = better_fit(rows, convention, exponents)
    return Audit(
        rows=verdicts,
        source=paper.citation if paper else file.name,
        measure=convention.measure,
        stage=convention.stage,
        notes=(*notes, *better, *([CAVEAT] if paper else [])),
        _better_fit=tuple(better),
        _command=command_line("stogs audit", [table], {"measure": measure, "stage": stage, "zeta": zeta}),
    )


def _parsed(entry: Entry, file: TextFile) -> tuple[Entry, Node | None]:
    announce(f"reading line {entry.line:,}")
    if entry.problem:
        return entry, None
    try:
        return entry, read_formula(entry.text)
    except Unreadable as error:
        problem = str(error)
        if file.code_page and not entry.text.isascii():
            problem += f"; the file is not Unicode and was read as {file.code_page}, so save it as UTF-8"
        return entry._replace(problem=problem), None


def _verdict(entry: Entry, printed: Node | None, convention: Convention, exponents: set[str]) -> AuditRow:
    announce(f"judging line {entry.line:,}")
    problem = entry.problem
    if entry.name and printed:
        try:
            name, convention = meant(entry.name, convention)
            if name.m is None and name.l and printed.symbols() & {"theta", "phi", "x", "y", "z"}:
                raise Unreadable(
                    f"{name.ascii()} depends on the angles, so it needs an m, or a name like 2p_z"
                )
            exact = exact_formula(name, convention)
            if sign_between(printed, name, convention, exponents) == 1:
                return AuditRow(entry.line, "match", name, exact)
            faults, remarks, norm = judge(printed, name, convention, exponents)
            words = [word for fault in faults for word in (" ", *fault.words)][1:]
            factors = tuple(dict.fromkeys(fault.factor for fault in faults))
            return AuditRow(entry.line, "differs", name, exact, factors, [*words, *remarks], norm)
        except Unreadable as error:
            problem = str(error)
    return AuditRow(entry.line, "unreadable", entry.name, words=[f"Line {entry.line}: {problem}."])
