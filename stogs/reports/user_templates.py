"""A user's own template: run in Jinja's sandbox, with its errors traced to file and line."""

import io
import os
import traceback
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from jinja2 import Environment, TemplateNotFound, TemplateSyntaxError
from jinja2.exceptions import SecurityError

from stogs import limits
from stogs.errors import StogsError, listed
from stogs.reports.environment import Loader, built_in_names, make_environment
from stogs.reports.markup import Markup
from stogs.reports.model import Report, Row
from stogs.reports.sandbox import Sandbox
from stogs.textfiles import read_file


class _UserLoader(Loader):
    """The user's file, the built-in templates, and templates beside the user's file."""

    def __init__(self, path: str) -> None:
        self.folder = os.path.dirname(path)
        # No template can name this, so a copy of table.tex.j2 can still extend the original.
        self.main = "\0" + path
        self.filenames: set[str] = set()

    def get_source(
        self, environment: Environment, template: str
    ) -> tuple[str, str, Callable[[], bool] | None]:
        path = template[1:] if template == self.main else os.path.join(self.folder, template)
        is_neighbour = template.endswith(".j2") and os.path.basename(template) == template
        if template == self.main or (
            is_neighbour and template not in built_in_names() and os.path.isfile(path)
        ):
            file = read_file(path)
            if file.code_page:
                # Its text goes into the output, where a wrongly guessed letter would pass unnoticed.
                line = next((number for number, text in file.lines() if not text.isascii()), 1)
                raise file.error(line, "this is not Unicode text: save the template as UTF-8")
            self.filenames.add(file.name)
            return file.text, file.name, None
        self.filenames.add(template)
        return super().get_source(environment, template)


def within_limits(report: Report, markup: Markup) -> Report:
    """With lists for its streams, since a template may go over them twice. So they must fit in memory."""
    characters = 0

    def listed_whole(items: Iterable[Any], text: Callable[[Any], str]) -> list[Any]:
        nonlocal characters
        kept = []
        for item in items:
            kept.append(item)
            characters += len(text(item))
            if len(kept) > limits.TEMPLATE_ROWS or characters > limits.TEMPLATE_CHARACTERS:
                most = f"{limits.TEMPLATE_ROWS:,} rows, of {limits.TEMPLATE_CHARACTERS:,} characters in all"
                raise StogsError(f"--template takes at most {most}: choose fewer")
        return kept

    def row_text(row: Row) -> str:
        return markup.write(list(row.cells))

    sheets = [sheet._replace(rows=listed_whole(sheet.rows, row_text)) for sheet in report.sheets]
    streams = {key: value for key, value in report.data.items() if isinstance(value, Iterator)}
    characters = 0
    data = {key: listed_whole(stream, str) for key, stream in streams.items()}
    return report._replace(sheets=sheets, data={**report.data, **data})


def _whole(pieces: Iterable[str]) -> str:
    """So that a late error leaves no partial output."""
    text, most = io.StringIO(), 10 * limits.TEMPLATE_CHARACTERS
    for piece in pieces:
        if text.write(piece) and text.tell() > most:
            raise SecurityError(f"its output passes the limit of {most:,} characters")
    return text.getvalue()


def render_user_template(path: str, context: dict[str, Any], rows: Iterable[Row]) -> Iterator[str]:
    loader = _UserLoader(path)
    sheets = [sheet | {"rows": list(sheet["rows"])} for sheet in context["sheets"]]
    first: dict[str, Any] = sheets[0] if sheets else {"caption": "", "notes": [], "headings": [], "rows": []}
    records = [
        {**row.record(), **written._asdict()} for row, written in zip(rows, first["rows"], strict=True)
    ]
    context = context | {key: first[key] for key in ("caption", "notes", "headings")}
    fields = [(key, value, list(lines)) for key, value, lines in context["fields"]]
    try:
        template = make_environment(Sandbox, loader).get_template(loader.main)
        yield _whole(template.generate(context | {"sheets": sheets, "rows": records, "fields": fields}))
    except StogsError:
        raise
    except TemplateSyntaxError as error:
        raise StogsError(f"{error.filename}, line {error.lineno}: {error.message}") from None
    except Exception as error:  # a template can raise whatever its expressions do
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in loader.filenames]
        place = f"{frames[-1].filename}, line {frames[-1].lineno}" if frames else path
        cause = str(error) or type(error).__name__
        if isinstance(error, TemplateNotFound):
            cause = (
                f"no template {error.name!r}: name a .j2 file in the same folder, {listed(built_in_names())}"
            )
        raise StogsError(f"{place}: {cause}") from None
