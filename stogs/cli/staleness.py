"""`--check`: does a file still hold what the command would write?"""

import difflib
import io
import os
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice

from stogs.cli.terminal import say

_LINES_COMPARED, _LINES_SHOWN, _LINE_LENGTH = 200, 12, 160
_DECIMAL = re.compile(r"(-?[0-9]+\.[0-9]+(?:e[-+]?[0-9]+)?|-?[0-9]e[-+][0-9]+)")
# Lines of LaTeX that only adapt a table to its surroundings. A file that lacks them holds the same table.
_ADAPTING = ("% for multicols\n", "% for beamer\n", "% for the header\n")
_NOISE, _RELATIVE_NOISE = 2e-9, 2e-11


def is_stale(path: str, pieces: Iterable[str], is_noisy: bool = False) -> bool:
    """Says why, if it is. Line ends are not compared, because git may have changed them."""
    if _is_missing(path):
        return True
    with open(path, encoding="utf-8", errors="replace") as stored:
        fresh = _lines(pieces)
        number = 1
        same = _same_but_for_noise if is_noisy else str.__eq__
        while same(old := stored.readline(), new := _counterpart(old, fresh)):
            if not old:
                return False
            number += 1
        sides = [old, *islice(stored, _LINES_COMPARED)], [new, *islice(fresh, _LINES_COMPARED)]
    changes = (line for line in difflib.unified_diff(*sides, n=0) if line[1:] and line[0] != "@")
    shown = [line.rstrip("\n")[:_LINE_LENGTH] for line in islice(changes, 2, 2 + _LINES_SHOWN)]
    say("\n".join([f"{path} is stale from line {number}: run the command without --check", *shown]))
    return True


def is_stale_binary(path: str, content: bytes) -> bool:
    if _is_missing(path):
        return True
    with open(path, "rb") as stored:
        differs = stored.read(len(content) + 1) != content
    if differs:
        say(f"{path} is stale: run the command without --check")
    return differs


def _is_missing(path: str) -> bool:
    if is_missing := not os.path.exists(path):
        say(f"{path} does not exist: run the command without --check to write it")
    return is_missing


def _counterpart(stored: str, fresh: Iterator[str]) -> str:
    return next((line for line in fresh if line == stored or not line.endswith(_ADAPTING)), "")


def _same_but_for_noise(old: str, new: str) -> bool:
    """Another processor or library rounds otherwise, and may take an iteration more or less."""
    if old == new or all(
        re.fullmatch(r"(?:<[^>]*>|\W)*iterations(?:<[^>]*>|[\W\d])*", line.lower()) for line in (old, new)
    ):
        return True
    first, second = (_DECIMAL.split(_without_typesetting(line)) for line in (old, new))
    return bool(old and new) and first[::2] == second[::2] and all(map(_is_close, first[1::2], second[1::2]))


def _without_typesetting(line: str) -> str:
    return re.sub(r"[\s$]", "", line.replace("−", "-").replace("{\\times}10^{", "e"))


def _is_close(first: str, second: str) -> bool:
    """Within the noise, or on either side of a rounding boundary."""
    places = max(-int(Decimal(text).as_tuple().exponent) for text in (first, second))
    last_place = 1.01 * 10.0**-places if 5 <= places < 300 else 0
    return abs(float(first) - float(second)) <= max(last_place, _NOISE + _RELATIVE_NOISE * abs(float(first)))


def _lines(pieces: Iterable[str]) -> Iterator[str]:
    unfinished = ""
    for piece in pieces:
        lines = io.StringIO(unfinished + piece).readlines()
        unfinished = lines.pop() if lines and not lines[-1].endswith("\n") else ""
        yield from lines
    yield unfinished
