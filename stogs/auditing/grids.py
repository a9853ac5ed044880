"""A table in any notation, as rows of cells."""

import json
import re
from collections.abc import Callable, Iterator
from html.parser import HTMLParser

from stogs.errors import StogsError
from stogs.textfiles import Record, TextFile, delimited

_LATEX_RULES = re.compile(
    r"\\(?:top|mid|bottom|col|bot)rule|\\hline|\\(?:cmidrule|cline)(?:\(\w*\))?\{[^}]*\}|\\addlinespace(?:\[[^]]*\])?"
    r"|\\end(?:first)?head|\\end(?:last)?foot|\\noalign\{[^}]*\}"
    r"|\\rule(?:\[[^]]*\])?\{[^}]*\}\{[^}]*\}|\\footnotemark(?:\[\w*\])?|\\(?:footnote|tnote)\{[^{}]*\}|\\strut"
)
_LATEX_BOX = re.compile(
    r"^(?:\\stogswrap|\\multirow(?:\[\w\])?\{[^}]*\}(?:\{[^}]*\}|\*)|\\multicolumn\{1\}\{[^}]*\})\{(.*)\}$",
    re.DOTALL,
)
_LATEX_MARKS = re.compile(r"\\\\\*?(?:\[[^]\n]*\])?|\\tabularnewline|\\begin|\\end(?=\{)|\\.|[&{}]")


def read_grid(file: TextFile, is_header: Callable[[list[str]], bool]) -> tuple[list[Record], bool]:
    """The rows from the header down, and whether a comma in a number is a decimal point."""
    text = file.text
    if re.match(r'\s*\{\s*"', text):
        return _json_rows(file), False
    if re.search(r"<table\b", text, re.IGNORECASE):
        rows = _HtmlRows().read(text)
    elif "\\stogscell{" in text:
        rows = list(_column_layout_rows(file))
    elif re.search(r"\\begin\{(?:tabular|longtable)", text):
        rows = _orbital_tables(list(_latex_tables(file)), is_header)
    elif re.search(r"^(?=.*\|)(?=.*-)[-:| ]+$", text, re.MULTILINE):
        rows = list(_markdown_rows(file))
    elif re.search("^─[─ ]*$", text, re.MULTILINE):
        rows = list(_text_rows(file))
    elif (found := delimited(file, is_header)) and found[1] != " ":
        return found[0], found[1] == ";"
    else:
        rows = _orbital_tables(list(_latex_tables(file)), is_header) if "\\\\" in text else []
    first = next((index for index, row in enumerate(rows) if is_header(row.cells)), 0)
    return rows[first:], False


def _json_rows(file: TextFile) -> list[Record]:
    try:
        orbitals = json.loads(file.text)["orbitals"]
        keys = [key for key in ("n", "l", "m", "label", "expression") if key in orbitals[0]]
        rows = [[str(orbital.get(key, "")) for key in keys] for orbital in orbitals]
    except json.JSONDecodeError as error:
        raise file.error(error.lineno, f"not valid JSON: {error.msg}") from None
    except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
        raise StogsError(f'{file.name}: JSON must hold a list "orbitals", as stogs table writes it') from None
    lines = [number for number, line in file.lines() for _ in range(line.count('"expression"'))]
    return [
        Record(1, keys),
        *(Record(line, row) for line, row in zip(lines + [1] * len(rows), rows, strict=False)),
    ]


class _HtmlRows(HTMLParser):
    """A cell's data-source, where it has one, holds what its MathML shows."""

    def read(self, text: str) -> list[Record]:
        self.rows: list[Record] = []
        self.collecting = False
        self.feed(text)
        return [Record(line, [cell.strip() for cell in cells]) for line, cells in self.rows if cells]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        source = dict(attrs).get("data-source")
        if tag == "tr":
            self.rows.append(Record(self.getpos()[0], []))
        elif tag in ("td", "th") and self.rows:
            self.rows[-1].cells.append("")
            self.collecting = True
        elif source is not None and self.collecting:
            self.handle_data(source)
            self.collecting = False

    def handle_endtag(self, tag: str) -> None:
        self.collecting &= tag not in ("td", "th", "tr")

    def handle_data(self, data: str) -> None:
        if self.collecting and self.rows[-1].cells:
            self.rows[-1].cells[-1] += data


def _markdown_rows(file: TextFile) -> Iterator[Record]:
    for number, line in file.lines():
        cells = [cell.strip() for cell in re.split(r"(?<!\\)\|", line.removeprefix("|").removesuffix("|"))]
        if len(cells) > 1 and not re.fullmatch("[-:| ]+", line):
            yield Record(number, cells)


def _text_rows(file: TextFile) -> Iterator[Record]:
    """The rule under the headings shows where each column starts."""
    lines = file.text.split("\n")
    rule = next(index for index, line in enumerate(lines) if re.fullmatch("─[─ ]*", line))
    starts = [found.start() for found in re.finditer("─+", lines[rule])]
    for index in (rule - 1, *range(rule + 1, len(lines))):
        line = lines[index]
        if line.strip() and all(line[start - 2 : start] in ("  ", "") for start in starts[1:]):
            yield Record(
                index + 1, [line[a:b].strip() for a, b in zip(starts, [*starts[1:], None], strict=True)]
            )


def _unwrapped(cell: str) -> str:
    return _LATEX_BOX.sub(r"\1", _LATEX_RULES.sub("", cell).strip())


def _column_layout_rows(file: TextFile) -> Iterator[Record]:
    for number, line in file.lines():
        if line.startswith("\\noindent\\stogscell"):
            keys, _, formula = line.removesuffix("}\\par").partition("\\stogswrap{")
            cells = re.split(r"\\stogscell\{[^}]*\}\{\w\}\{", keys)[1:]
            yield Record(number, [*(cell[:-1] for cell in cells), formula])


def _orbital_tables(tables: list[list[Record]], is_header: Callable[[list[str]], bool]) -> list[Record]:
    """The rows of all tables with as many columns as one that has our header: a paper has others too."""
    widths = {len(row.cells) for table in tables for row in table if is_header(row.cells)}
    kept = [table for table in tables if not widths or any(len(row.cells) in widths for row in table)]
    return [row for table in kept for row in table]


def _latex_tables(file: TextFile) -> Iterator[list[Record]]:
    text = re.sub(r"(?<!\\)%.*", "", file.text)
    opening = (
        r"\\begin\{(?:tabular[x*]?|longtable)\}(?:\[\w\])?(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}){1,2}"
    )
    bodies = [
        (found.end(), text.find("\\end{" + found[0][7:11], found.end()))
        for found in re.finditer(opening, text)
    ]
    line, counted = 1, 0
    for start, end in bodies or [(0, -1)]:
        rows = []
        for place, cells in _split_latex(text, start, len(text) if end < 0 else end):
            line, counted = line + text.count("\n", counted, place), max(place, counted)
            cells = list(map(_unwrapped, cells))
            # A cell across several columns is a heading.
            if len(cells) > 1 and not cells[0].startswith("\\multicolumn"):
                rows.append(Record(line, cells))
        yield rows


def _split_latex(text: str, start: int, end: int) -> Iterator[tuple[int, list[str]]]:
    """The rows of a table's body. A row's place is that of its last cell."""
    cells: list[str] = []
    for mark in _latex_separators(text, start, end):
        cells.append(text[start : mark.start()])
        if mark[0] != "&":
            yield start, cells
            cells = []
        start = mark.end()
    yield start, [*cells, text[start:end]]


def _latex_separators(text: str, start: int, end: int) -> list[re.Match[str]]:
    """Each & and \\\\ outside braces and environments. A group left open hides none, so it spoils one row."""
    separators: list[re.Match[str]] = []
    # For each open group, the count of separators before it.
    braces: list[int] = []
    environments: list[int] = []
    for mark in _LATEX_MARKS.finditer(text, start, end):
        if mark[0] == "\\begin":
            environments.append(len(separators))
        elif mark[0] == "{":
            braces.append(len(separators))
        elif mark[0] == "\\end" and environments:
            del separators[environments.pop() :]
        elif mark[0] == "}" and braces:
            del separators[braces.pop() :]
        elif mark[0] == "&" or mark[0].startswith(("\\\\", "\\tabularnewline")):
            separators.append(mark)
            if mark[0] == "&" and not environments:
                braces.clear()  # Braces never span cells.
    return separators
