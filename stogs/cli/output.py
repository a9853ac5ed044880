"""Where a result goes: standard output, a file, or a comparison with a file."""

import os
import sys
from collections.abc import Collection, Iterable, Iterator

from stogs.cli import terminal
from stogs.errors import StogsError
from stogs.outputfiles import check_writable, is_closed_pipe, write_file
from stogs.reports.formats import REPORT_FORMATS, format_of_file
from stogs.reports.layout import Layout, LayoutOptions, choose_layout

_BLOCK_CHARACTERS = 1 << 16
_BINARY_SUFFIXES = (".png", ".svg", ".doc", ".docx", ".xls", ".xlsx", ".odt", ".ods")


class Destination:
    """`-o` and `--check`."""

    def __init__(self, path: str | None, check: bool = False) -> None:
        self.path, self.check = None if path == "-" else path, check
        self._claimed: set[str] = set()
        if check and self.path is None:
            raise StogsError("--check compares with a file: name it with -o")
        if not check:
            self.claim(self.path)

    def claim(self, *paths: str | None) -> None:
        """Fail before the work if a file cannot be written. From here on it cannot be an input either."""
        for path in paths:
            if path is None:
                continue
            from stogs.textfiles import overwriting, refuse_as_input

            check_writable(path)
            if os.path.realpath(path) in self._claimed:
                raise overwriting(path)
            self._claimed.add(os.path.realpath(path))
            refuse_as_input(path)

    def deliver(self, pieces: Iterable[str], status: int = 0, is_noisy: bool = False) -> int:
        """Write the result, and return the exit status. `is_noisy` is for results of floating point."""
        if self.path is None:
            return status if _write_standard_output(_blocks(pieces)) else 0
        if self.check:
            from stogs.cli.staleness import is_stale

            return 1 if is_stale(self.path, pieces, is_noisy) else status
        write_file(self.path, _blocks(pieces))
        return status

    def deliver_binary(self, content: bytes, kind: str, example: str) -> int:
        if self.path is not None and self.check:
            from stogs.cli.staleness import is_stale_binary

            return int(is_stale_binary(self.path, content))
        if self.path is not None:
            write_file(self.path, [content])
        elif sys.stdout.isatty():
            raise StogsError(f"{kind} does not belong on a terminal: add -o {example}")
        else:
            _write_standard_output([content])
        return 0


class Output(Destination):
    """A destination for text, with the options that say how the text is to look."""

    def __init__(self, path: str | None, check: bool, format: str | None, look: LayoutOptions) -> None:
        super().__init__(path, check)
        self.format, self.look = format_of_file(self.path) if format is None else format, look
        if (self.format or "").lower() == "c" and format_of_file(self.path) == "h":
            self.format = "h"
        self._is_pdf = (format or os.path.splitext(self.path or "")[1][1:]).lower() == "pdf"
        if self._is_pdf:
            from stogs.reports.pdf import require_typst

            require_typst()
            self.format, self.look = "typst", {**look, "standalone": True}
        if format is None and (self.path or "").lower().endswith(_BINARY_SUFFIXES):
            advice = "use a suffix like .pdf, .tex, .html or .csv"
            if (self.path or "").lower().endswith((".doc", ".docx", ".odt")):
                advice = "write --dialect plain -o table.tex, and then run pandoc table.tex -o table.docx"
            raise StogsError(f"-o {self.path}: this command writes text; {advice}")

    def deliver(self, pieces: Iterable[str], status: int = 0, is_noisy: bool = False) -> int:
        if not self._is_pdf:
            return super().deliver(pieces, status, is_noisy)
        from stogs.reports.pdf import typeset

        return self.deliver_binary(typeset(pieces), "a PDF", "table.pdf") or status

    def layout(self, allowed: Collection[str] = REPORT_FORMATS, default: str | None = None) -> Layout:
        format = default if self.format is None and not self.look["template"] else self.format
        return choose_layout(format, allowed, **self.look)


def _blocks(pieces: Iterable[str]) -> Iterator[bytes]:
    """Small at first, so that `| head` has its lines at once; large later, for speed."""
    waiting: list[str] = []
    size, enough = 0, 1024
    for piece in pieces:
        waiting.append(piece)
        size += len(piece)
        if size >= enough:
            yield "".join(waiting).encode(errors="replace")
            waiting, size, enough = [], 0, min(2 * enough, _BLOCK_CHARACTERS)
    yield "".join(waiting).encode(errors="replace")


def _write_standard_output(blocks: Iterable[bytes]) -> bool:
    """False if the reader closed the pipe."""
    if sys.stdout is None:
        return False
    stream = sys.stdout.buffer
    for block in blocks:
        if stream.isatty():
            terminal.line.clear()
        try:
            stream.write(block)
            stream.flush()
        except OSError as error:
            # Python flushes once more as it exits, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
            if is_closed_pipe(error):
                return False
            raise
    return True
