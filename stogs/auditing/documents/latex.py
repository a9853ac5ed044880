"""LaTeX. Any environment whose rows hold & is a table, whatever it is called."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stogs import limits
from stogs.auditing.documents.macros import Stream, Token, text_of, tokens
from stogs.auditing.documents.model import Document, Passage
from stogs.textfiles import Record

# Commands that only lay a table out, by the number of their arguments that print nothing.
_LAYOUT = {
    f"\\{name}": count
    for count, names in enumerate(
        [
            "hline toprule midrule bottomrule colrule botrule addlinespace endhead endfirsthead endfoot"
            " endlastfoot footnotemark strut centering noindent nonumber notag stogswrap makecell thead item"
            " small footnotesize large Large bfseries raggedright raggedleft",
            "cline cmidrule noalign tnote label tag rowcolor cellcolor color textcolor parbox vspace SetCell"
            " SetRow stogsrule addvspace hhline scalebox raisebox usepackage documentclass",
            "rule multirow resizebox setlength specialrule",
        ]
    )
    for name in names.split()
}
_ASIDES = ("\\caption", "\\footnote", "\\footnotetext", "\\intertext")
_ROW_ENDS = ("\\\\", "\\tabularnewline", "\\cr", "\\par")
_EQUATIONS = re.compile(r"(?:fl|x)?align|split|gather|multline|equation|\w*eqnarray|cases|displaymath|dmath")
_INCLUSION = re.compile(
    r"\\(?:input|include|subfile|(?:sub)?import\*?\s*\{([^{}]*)\})(?![a-zA-Z])\s*\{?([^\s{}`]+)"
)
_TABULAR = re.compile(r".*(?:[tT]abu|tblr|longtable|array)")


class _Environment(NamedTuple):
    name: str
    content: list[Token]


def read_latex(passage: Passage, document: Document) -> None:
    open_ones = [_Environment("", [])]

    def close() -> None:
        name, content = open_ones.pop()
        open_ones[-1].content.extend(_closed(name, content, open_ones, document))

    for token in _printed(Stream(tokens(passage)), document):
        name = token.text.partition("{")[2].strip("} *")
        if token.kind == "begin_environment" and len(open_ones) < limits.NESTING:
            open_ones.append(_Environment(name, []))
        elif token.kind == "end_environment" and any(each.name == name for each in open_ones[1:]):
            while open_ones[-1].name != name:  # one left open is only layout
                unclosed = open_ones.pop()
                open_ones[-1].content.extend(unclosed.content)
            close()
        elif not token.kind.endswith("_environment"):
            open_ones[-1].content.append(token)
    while open_ones[1:]:
        close()
    if prose := _without_tables(open_ones[0].content, document, is_tabular=False):
        document.prose.append(_passage(prose))


def included_files(passage: Passage) -> Iterator[Passage]:
    """Those of the body. The preamble's hold only definitions."""
    body = passage.text.find("\\begin{document}")
    first = passage.text.count("\n", 0, max(body, 0)) + passage.line
    for line, text in enumerate(passage.text[max(body, 0) :].split("\n"), first):
        uncommented = re.split(r"(?<!\\)%", text)[0]
        for folder, name in _INCLUSION.findall(uncommented):
            yield Passage(line, folder + name)


def _printed(stream: Stream, document: Document) -> Iterator[Token]:
    """Without comments, rules and the arguments that only lay out."""
    for token in stream:
        if token.text == "\\def":
            stream.definition(token.text)
        elif token.text in _LAYOUT or token.text in _ASIDES:
            stream.skip(r"\*|\([lr]{1,2}\)")
            for _ in range(_LAYOUT.get(token.text, 0)):
                stream.group("[", "]")
                stream.argument()
            if token.text == "\\item":
                stream.put_back([*(stream.group("[", "]") or []), Token("space", " ", token.line)])
            _skip_group(stream, "[]", r"[-.0-9a-z ]*")
            if token.text in _ASIDES and (aside := stream.argument()):
                document.prose.append(_passage(aside))
        elif token.text in ("\\multicolumn", "\\stogscell"):
            span, _, content = text_of(stream.argument()), stream.argument(), stream.argument()
            more = min(int(span), 100) - 1 if span.isdecimal() else 1
            stream.put_back(content + [Token("char", "&", token.line)] * more)
        elif token.kind != "comment":
            yield token
            if token.text in ("\\\\", "\\tabularnewline"):
                stream.skip(r"\*")
                _skip_group(stream, "[]", r"[-.0-9 ]+(?:[a-z]{2}|\\\w+)")
            elif token.kind == "begin_environment":
                _skip_arguments(stream, token.text)


def _skip_group(stream: Stream, brackets: str, pattern: str) -> bool:
    group = stream.group(*brackets)
    if group is None or re.fullmatch(pattern, text_of(group), re.DOTALL):
        return group is not None
    opening, closing = (Token("char", bracket, group[0].line if group else 0) for bracket in brackets)
    stream.put_back([opening, *group, closing])
    return False


def _skip_arguments(stream: Stream, opening: str) -> None:
    """A placement, a width and the columns."""
    _skip_group(stream, "[]", r"[!htbpcH]+|\w+ *=.*")
    _skip_group(stream, "{}", r"[.0-9 ]*(?:\\\w*width|cm|in|pt)|[0-9]")
    _skip_group(stream, "[]", "[tbc]")
    _skip_group(stream, "{}", ".*" if _TABULAR.match(opening) else r"[lcrX| @{}]+")


def _closed(name: str, content: list[Token], outer: list[_Environment], document: Document) -> list[Token]:
    """What an environment leaves in the one around it."""
    if not content:
        return []
    is_in_a_cell = any(_TABULAR.match(each.name) or _EQUATIONS.match(each.name) for each in outer)
    if not _EQUATIONS.match(name):
        content = _without_tables(content, document, bool(_TABULAR.match(name)))
    if not _EQUATIONS.match(name) and not (is_in_a_cell and _TABULAR.match(name)):
        return content
    # Its alignment is then only a way to break lines.
    inner = [
        each._replace(kind="space", text=" ") if each.text in ("&", "\\\\") else each for each in content
    ]
    if is_in_a_cell or not inner:
        return inner
    return [Token("char", "\\[", inner[0].line), *inner, Token("char", "\\]", inner[-1].line)]


def _without_tables(content: list[Token], document: Document, is_tabular: bool) -> list[Token]:
    """The rows that hold & go to the document, and the others are returned."""
    rows = list(_rows(content, is_tabular))
    if not any(len(cells) > 1 for cells in rows):
        return content
    table, rest = [], []
    for cells in rows:
        if len(cells) > 1 or is_tabular:
            visible = [token for cell in cells for token in cell if token.text.strip()]
            if visible:
                table.append(Record(visible[0].line, [_cell_text(cell) for cell in cells]))
        else:
            rest += cells[0]
    document.tables += [table] if table else []
    return rest


def _rows(content: list[Token], is_tabular: bool) -> Iterator[list[list[Token]]]:
    """A row does not end inside braces. A brace left open hides no end, so that it spoils only one row."""
    separators: list[int] = []
    braces: list[int] = []  # for each open one, the count of separators before it
    for place, (kind, text, _) in enumerate(content):
        if text == "{":
            braces.append(len(separators))
        elif text == "}" and braces:
            del separators[braces.pop() :]
        elif text == "&" or text in _ROW_ENDS or (kind == "blank_line" and not is_tabular):
            separators.append(place)
            if text == "&":
                braces.clear()
    cells, start = [], 0
    for place in separators:
        cells.append(content[start:place])
        if content[place].text != "&":
            yield cells
            cells = []
        start = place + 1
    yield [*cells, content[start:]]


def _cell_text(cell: list[Token]) -> str:
    text = text_of(cell).replace("\n", " ").strip()
    is_boxed = text.startswith("{") and text.endswith("}")
    depths = 0
    for brace in re.finditer("[{}]", text[:-1]) if is_boxed else ():
        depths += 1 if brace[0] == "{" else -1
        is_boxed = is_boxed and depths > 0
    return text[1:-1].strip() if is_boxed and "\\over" not in text else text


def _passage(content: list[Token]) -> Passage:
    """With every token on the line that it came from."""
    first = line = content[0].line
    placed = []
    for token in content:
        if token.text != "\n":
            placed += [Token("space", "\n" * (token.line - line), line)] if token.line > line else []
            placed.append(token)
            line = max(line, token.line)
    return Passage(first, text_of(placed))
