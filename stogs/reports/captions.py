"""A user's caption: text, with mathematics between dollars."""

import re
from typing import TYPE_CHECKING

from stogs.errors import StogsError, quoted
from stogs.reports.model import Cell, Tex

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

# Pandoc's rule, by which "$5 and $6" is text.
_MATHEMATICS = re.compile(r"(?<!\\)\$(?=\S)([^$]*[^$\s\\])\$(?![0-9])")
_NOT_MATHEMATICS = re.compile(
    r"\^\^|\\(?:input|include|write|open|read|immediate|[egx]?def|let|catcode|csname|special|directlua"
    r"|newcommand|renewcommand|usepackage|begin|end|par(?![a-z])|href|url|verb|\\|[\[\]()])"
)


def one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def read_caption(text: str) -> list[Cell]:
    parts = _MATHEMATICS.split(one_line(text))
    return [_mathematics(part) if odd % 2 else part.replace("\\$", "$") for odd, part in enumerate(parts)]


def _mathematics(source: str) -> Tex:
    depth = 0
    for brace in re.findall(r"\\.|[{}]", source):
        depth += {"{": 1, "}": -1}.get(brace, 0)
        if depth < 0:
            break
    if depth:
        raise StogsError(
            f"--caption: the braces in {quoted(source)} do not match; write \\$ for a plain dollar"
        )
    if command := _NOT_MATHEMATICS.search(source):
        raise StogsError(f"--caption: {command[0]} is not mathematics; write \\$ for a plain dollar")
    return Tex(re.sub(r"(?<!\\)[%#&]", r"\\\g<0>", source))


def as_mathml(source: str) -> "Element":
    from latex2mathml.converter import convert_to_element

    try:
        return convert_to_element(source)
    except Exception as error:  # its errors share no base class
        raise StogsError(
            f"--caption: {quoted(source)} is not valid mathematics; write \\$ for a dollar"
        ) from error
