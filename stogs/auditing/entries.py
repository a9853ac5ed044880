"""Which orbital each row of someone's table claims to be, and its formula as text."""

import re
from typing import NamedTuple

from stogs import limits
from stogs.auditing.grids import read_grid
from stogs.errors import StogsError, listed, quoted
from stogs.notation.names import Name, read_l, read_name
from stogs.textfiles import Record, TextFile, heading

_ROLES = {
    "n": ("n",),
    "l": ("l", "ell", "ℓ"),
    "m": ("m", "ml", "mell", "pmm"),
    "delta": ("delta", "δ"),
    "label": ("label", "designation", "name", "orbital", "subshell", "state"),
    "constant": ("normalisation", "normalization", "prefactor"),
    "formula": ("expression", "formula", "function", "wavefunction", "latex"),
}
_MARKUP = re.compile(r"\\ensuremath|\\text\w*|</?\w+>|(?:\\(?:var)?(?:psi|phi|chi|eta)|[ψφχη])_?|[\s$`*{}]")
_LOOKS_LIKE_A_FORMULA = re.compile(r"exp|e\}?\s*(?:\^|\*\*)|sqrt|√", re.IGNORECASE)


class Entry(NamedTuple):
    """`problem` says why a row has no name, or no formula that can be trusted."""

    line: int
    name: Name | None
    text: str
    problem: str = ""


def _roles(cells: list[str]) -> dict[str, int]:
    headings = [heading(cell) for cell in cells]
    places = {
        role: [headings.index(word) for word in words if word in headings] for role, words in _ROLES.items()
    }
    return {role: found[0] for role, found in places.items() if found}


def _is_header(cells: list[str]) -> bool:
    roles = _roles(cells)
    return len(cells) > 1 and ("label" in roles or ("l" in roles and ("n" in roles or "m" in roles)))


def read_entries(file: TextFile) -> list[Entry]:
    if file.text.count("\n") > limits.AUDIT_LINES:
        raise StogsError(f"{file.name} has more than {limits.AUDIT_LINES:,} lines: split it")
    if max(map(len, file.text.split("\n"))) > limits.LINE_CHARACTERS:
        raise StogsError(
            f"{file.name} has a line of over {limits.LINE_CHARACTERS:,} characters: give each row a line"
        )
    rows, decimal_comma = read_grid(file, _is_header)
    if not rows:
        raise StogsError(f"{file.name} holds no table with columns n, l and m (or label) and a formula")
    first, *others = _sections(rows)
    # Further tables in the file may be about something else.
    sections = [
        first,
        *(rows for rows in others if "formula" in _roles(rows[0].cells) or _formula_columns(rows)),
    ]
    entries = [entry for section in sections for entry in _entries(file, section, decimal_comma)]
    if not entries:
        raise StogsError(f"{file.name} has a header but no rows")
    return entries


def _sections(rows: list[Record]) -> list[list[Record]]:
    """A new one starts wherever the header changes."""
    sections = [rows[:1]]
    for row in rows[1:]:
        if not _is_header(row.cells):
            sections[-1].append(row)
        elif row.cells != sections[-1][0].cells:
            sections.append([row])
    return sections


def _entries(file: TextFile, rows: list[Record], decimal_comma: bool) -> list[Entry]:
    roles, width = _columns(file, rows), len(rows[0].cells)
    entries: list[Entry] = []
    above: dict[str, str] = {}
    for line, cells in rows:
        if _is_header(cells) or _is_remark(cells):
            continue
        row = {role: cells[index] if index < len(cells) else "" for role, index in roles.items()}
        text = row.pop("formula")
        if constant := row.pop("constant", ""):
            text = f"({constant})*({text})"
        if decimal_comma:
            text = re.sub("(?<=[0-9]),(?=[0-9])", ".", text)
        if entries and not any(row.values()):
            entries[-1] = entries[-1]._replace(text=_continued(entries[-1].text, text))
            continue
        # Printed tables leave n and l blank where they repeat.
        above = row = {
            role: cell or (above.get(role, "") if role in "nl" else "") for role, cell in row.items()
        }
        try:
            entry = Entry(line, _name(row), text)
        except StogsError as error:
            entry = Entry(line, None, text, str(error))
        if any(cells[width:]):
            entry = entry._replace(
                problem="the row has more cells than the header: quote a formula with commas"
            )
        entries.append(entry)
    return entries


def _is_remark(cells: list[str]) -> bool:
    """A note or a subtitle across the table."""
    return not any(cells[1:]) and (
        cells[0].startswith(("#", "```")) or bool(re.match(r"[^\W\d]{3,}[ :]", cells[0]))
    )


def _continued(start: str, rest: str) -> str:
    start, rest = start.rstrip("$ "), re.sub(r"^\\quad|\$", "", rest).lstrip()
    return start + ("" if re.search("[0-9.]$", start) and rest[:1].isdigit() else " ") + rest


def _formula_columns(rows: list[Record]) -> list[int]:
    found = {
        index
        for row in rows[1:]
        for index, cell in enumerate(row.cells)
        if _LOOKS_LIKE_A_FORMULA.search(cell)
    }
    return sorted(index for index in found if index < len(rows[0].cells))


def _columns(file: TextFile, rows: list[Record]) -> dict[str, int]:
    line, first = rows[0]
    if not _is_header(first):
        if len(first) not in (2, 4):
            raise file.error(line, "the table needs a header with n, l and m (or label) and formula")
        return {"label": 0, "formula": 1} if len(first) == 2 else {"n": 0, "l": 1, "m": 2, "formula": 3}
    roles = _roles(first)
    headings = [heading(cell) for cell in first]
    for index in roles.values():
        if headings.count(headings[index]) > 1:
            raise file.error(line, f"two columns are headed {quoted(first[index])}: rename one")
    if "formula" not in roles:
        with_formulas = [index for index in _formula_columns(rows) if index != roles.get("constant")]
        if len(with_formulas) != 1:
            which = listed([quoted(first[index]) for index in with_formulas] or ["no column"], "and")
            raise file.error(line, f"{which} might hold the formulas: head one column 'formula'")
        roles = {role: index for role, index in roles.items() if index != with_formulas[0]}
        roles["formula"] = with_formulas[0]
    return roles


def _name(row: dict[str, str]) -> Name:
    bare = {role: _MARKUP.sub("", cell).replace("\\pm", "±") for role, cell in row.items()}
    label = bare.get("label", "").replace("\\_", "_")
    if "l" not in row:
        name = read_name(label, n_required=False)
    else:
        l = read_l(re.sub(r"\.0+$", "", bare["l"]))
        if l is None:
            raise StogsError(f"l is {quoted(row['l'])}, not a whole number or a letter")
        n = _whole("n", bare["n"]) if "n" in row else None
        m = None
        if "m" in row and bare["m"].startswith("±") and not bare.get("delta"):
            m = read_name(label).m if label else None
            if m is None:
                raise StogsError(
                    f"m = {bare['m']} is two functions: give each a row, or add Jee's column delta"
                )
        elif "m" in row:
            m = _whole("m", bare["m"].lstrip("±"))
            if bare.get("delta") and _whole("delta", bare["delta"]) < 0:
                m = -abs(m)
        elif label:
            m = read_name(label, n_required=False).m
        name = Name(n, l, m)
    n_or_least = name.l + 1 if name.n is None else name.n
    if not isinstance(n_or_least, int) or not abs(name.m or 0) <= name.l < n_or_least <= limits.N:
        raise StogsError(f"no orbital has n, l, m = {name.n}, {name.l}, {name.m}: |m| ≤ l < n ≤ {limits.N}")
    return name


def _whole(letter: str, cell: str) -> int:
    found = re.fullmatch(r"([-+]?[0-9]{1,9})(?:[.,]0+)?", cell.replace("−", "-").replace("–", "-"))
    if found is None:
        raise StogsError(f"{letter} is {quoted(cell)}, not a whole number")
    return int(found[1])
