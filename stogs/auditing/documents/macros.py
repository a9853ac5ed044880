"""TeX's tokens, by pylatexenc, and simple macros over them."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pylatexenc.latexwalker import LatexWalker, LatexWalkerError
from pylatexenc.macrospec import LatexContextDb

from stogs import limits
from stogs.auditing.documents.model import Passage
from stogs.errors import StogsError
from stogs.textfiles import TextFile

_ORDINARY = re.compile(r"[^\\%{}&#\[\]*\s]+|\s+")
_DEFINERS = ("\\newcommand", "\\renewcommand", "\\providecommand", "\\def", "\\DeclareMathOperator")
_ANY_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|def|DeclareMathOperator)\W*\\(?!stogs)[a-zA-Z]"
)


class Token(NamedTuple):
    """`kind` is pylatexenc's, and `text` is as it was written."""

    kind: str
    text: str
    line: int


class Macro(NamedTuple):
    arguments: int
    body: list[Token]
    default: list[Token] | None = None  # of a first argument in square brackets


def tokens(passage: Passage) -> list[Token]:
    line, text = passage
    found: list[Token] = []
    # A walker for each line keeps the time linear.
    for number, source in enumerate(text.split("\n"), line):
        walker, place = LatexWalker(source, LatexContextDb()), 0
        while place < len(source):
            if run := _ORDINARY.match(source, place):
                kind, end = "space" if run[0].isspace() else "char", run.end()
            else:
                try:
                    token = walker.get_token(place)
                    kind, end = token.tok, token.pos + token.len - len(token.post_space or "")
                except LatexWalkerError:  # a lone backslash
                    kind, end = "char", place + 1
            end = max(end, place + 1)
            found.append(Token(kind, source[place:end], number))
            place = end
        found.append(Token("space" if source.strip() else "blank_line", "\n", number))
    return found[:-1]


def text_of(tokens: list[Token]) -> str:
    parts = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        runs_on = (
            token.kind == "macro" and token.text[-1].isalpha() and following and following.text[0].isalpha()
        )
        parts.append(token.text + " " * bool(runs_on))
    return "".join(parts)


class Stream:
    """Tokens still to be read, onto which a macro's body can be put back."""

    def __init__(self, tokens: list[Token]) -> None:
        self._waiting = tokens[::-1]
        self._allowance = limits.MACRO_TOKENS + 20 * len(tokens)

    def __iter__(self) -> Iterator[Token]:
        while self._waiting:
            yield self._waiting.pop()

    def put_back(self, tokens: list[Token]) -> None:
        self._allowance -= len(tokens) + 1
        if self._allowance < 0:
            raise StogsError("the table's macros or open braces have no end: write the table out")
        self._waiting += reversed(tokens)

    def _next_is(self, start: str) -> bool:
        """Spaces before it are then dropped."""
        place = len(self._waiting) - 1
        while place >= 0 and self._waiting[place].kind == "space":
            place -= 1
        if place < 0 or not self._waiting[place].text.startswith(start):
            return False
        del self._waiting[place + 1 :]
        return True

    def skip(self, pattern: str) -> bool:
        if found := bool(self._waiting and re.fullmatch(pattern, self._waiting[-1].text)):
            self._waiting.pop()
        return found

    def group(self, opening: str = "{", closing: str = "}") -> list[Token] | None:
        """What stands in these brackets, if they come next and are closed."""
        if not self._next_is(opening):
            return None
        taken: list[Token] = []
        depth = 0
        for token in self:
            taken.append(token)
            depth += (token.text == opening) - (token.text == closing)
            if not depth:
                return taken[1:-1]
            if token.kind == "blank_line":
                break
        self.put_back(taken)
        return None

    def argument(self) -> list[Token]:
        """A group, or else one token."""
        if (group := self.group()) is not None or not self._next_is("") or self._next_is("{"):
            return group or []
        token = self._waiting.pop()
        if token.kind == "char" and token.text[1:]:
            self._waiting.append(token._replace(text=token.text[1:]))
            token = token._replace(text=token.text[0])
        return [token]

    def expand(self, macro: Macro, line: int) -> None:
        arguments = []
        if macro.default is not None:
            given = self.group("[", "]")
            arguments.append(macro.default if given is None else given)
        arguments += [self.argument() for _ in range(macro.arguments - len(arguments))]
        self.put_back(list(_filled_in(macro.body, dict(enumerate(arguments, 1)), line)))

    def definition(self, definer: str) -> tuple[str, Macro]:
        self.skip(r"\*")
        name, count, default = text_of(self.argument()).strip(), 0, None
        if definer == "\\def":
            while self.skip("#") and self.skip("[1-9]"):
                count += 1
        elif re.fullmatch("[0-9]", number := text_of(self.group("[", "]") or [])):
            count, default = int(number), self.group("[", "]")
        return name, Macro(count, self.argument(), default)


def _filled_in(body: list[Token], arguments: Mapping[int, list[Token]], line: int) -> Iterator[Token]:
    follows_hash = False
    for kind, text, _ in body:
        if follows_hash and text[0] in "123456789":
            yield from arguments.get(int(text[0]), [])
            text = text[1:]
        follows_hash = text == "#"
        if text and not follows_hash and kind != "comment":
            yield Token(kind, text.replace("\n", " "), line)


def with_macros_expanded(file: TextFile) -> str:
    """Every row stays on its line."""
    if not _ANY_DEFINITION.search(file.text):
        return file.text
    stream, line = Stream(tokens(Passage(1, file.text))), 1
    macros: dict[str, Macro] = {}
    written: list[Token] = []
    for token in stream:
        if token.text in _DEFINERS:
            name, macro = stream.definition(token.text)
            if re.fullmatch(r"\\(?!stogs)[a-zA-Z]+", name):
                macros[name] = macro
        elif token.text in macros:
            stream.expand(macros[token.text], token.line)
        else:
            if token.line > line:
                written.append(Token("space", "\n" * (token.line - line), line))
            written.append(token)
            line = max(line, token.line) + (token.text == "\n")
    return text_of(written)
