"""`--check`: does a file still hold what the command would write?"""

import difflib
import io
import os
from collections.abc import Iterable, Iterator
from itertools import islice

from stogs.cli.terminal import say

_LINES_COMPARED, _LINES_SHOWN, _LINE_LENGTH = 200, 12, 160


def is_stale(path: str, pieces: Iterable[str]) -> bool:
    """Says why, if it is. Line ends are not compared, because git may have changed them."""
    if not os.path.exists(path):
        say(f"{path} does not exist: run the command without --check to write it")
        return True
    with open(path, encoding="utf-8", errors="replace") as stored:
        fresh = _lines(pieces)
        number = 1
        while (old := stored.readline()) == (new := next(fresh, "")):
            if not old:
                return False
            number += 1
        sides = [old, *islice(stored, _LINES_COMPARED)], [new, *islice(fresh, _LINES_COMPARED)]
    changes = (line for line in difflib.unified_diff(*sides, n=0) if line[1:] and line[:2] != "")
    shown = [line.rstrip("\n")[:_LINE_LENGTH] for line in islice(changes, 2, 2 + _LINES_SHOWN)]
    say("\n".join([f"{path} is stale from line {number}: run the command without --check", *shown]))
    return True


def _lines(pieces: Iterable[str]) -> Iterator[str]:
    unfinished = ""
    for piece in pieces:
        lines = io.StringIO(unfinished + piece).readlines()
        unfinished = lines.pop() if lines and not lines[-1].endswith("\n") else ""
        yield from lines
    yield unfinished
