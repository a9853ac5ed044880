"""The registry of output formats."""

import os
from collections.abc import Collection
from importlib import import_module
from typing import NamedTuple

from stogs.errors import one_of
from stogs.reports.markup import Markup


class Format(NamedTuple):
    """`markups` names a class under stogs.reports for each dialect, the default first."""

    name: str
    template: str
    suffixes: tuple[str, ...]
    markups: dict[str, str]
    for_reading: bool = False

    def markup(self, dialect: str | None) -> Markup:
        # By name, so that a run imports only the format that it writes.
        module, _, name = self.markups[dialect or next(iter(self.markups))].partition(".")
        markup: Markup = getattr(import_module(f"stogs.reports.{module}"), name)()
        return markup


_PLAIN = {"": "markup.Markup"}
_LATEX = {"": "latex.LatexMarkup", "narrow": "latex.NarrowLatexMarkup", "plain": "latex.PlainLatexMarkup"}
_MARKDOWN = {"dollars": "markup.MarkdownMarkup", "github": "markup.GithubMarkup"}
FORMATS = {
    format.name: format
    for format in (
        Format("text", "table.txt.j2", ("txt",), _PLAIN, for_reading=True),
        Format("latex", "table.tex.j2", ("tex", "ltx"), _LATEX, for_reading=True),
        Format("typst", "table.typ.j2", ("typ",), {"": "typst.TypstMarkup"}, for_reading=True),
        Format("markdown", "table.md.j2", ("md",), _MARKDOWN, for_reading=True),
        Format("csv", "table.csv.j2", (), {"": "markup.CsvMarkup", "excel": "markup.ExcelMarkup"}),
        Format("json", "data.json.j2", (), _PLAIN),
        Format("html", "table.html.j2", ("htm",), {"": "html.HtmlMarkup"}, for_reading=True),
        Format("python", "module.py.j2", ("py",), _PLAIN),
        Format("c", "module.c.j2", (), _PLAIN),
        Format("h", "module.h.j2", (), _PLAIN),
        Format("fortran", "module.f90.j2", ("f90", "f95", "f03", "f08"), _PLAIN),
        Format("adf", "basis.adf.j2", (), _PLAIN),
        Format("nwchem", "basis.nw.j2", ("nw",), _PLAIN),
        Format("gaussian", "basis.gbs.j2", ("gbs", "gaussian94"), _PLAIN),
    )
}
REPORT_FORMATS = ("text", "latex", "markdown", "csv", "json", "html", "typst")
CODE_FORMATS = ("python", "c", "h", "fortran")
BASIS_FORMATS = (*REPORT_FORMATS, "adf")
FIT_FORMATS = (*REPORT_FORMATS, "nwchem", "gaussian")
TABLE_FORMATS = REPORT_FORMATS + CODE_FORMATS
_ALIASES = {alias: format.name for format in FORMATS.values() for alias in (format.name, *format.suffixes)}


def find_format(name: str, allowed: Collection[str] = REPORT_FORMATS) -> Format:
    return FORMATS[one_of("--format", _ALIASES.get(name.strip().lower(), name), allowed)]


def is_known_format(name: str) -> bool:
    return name.strip().lower() in _ALIASES


def format_of_file(path: str | os.PathLike[str] | None) -> str | None:
    """The format that a file's suffix names. A template's last suffix, as in a.tex.j2, is passed over."""
    stem, suffix = os.path.splitext(os.fspath(path or "").lower())
    if suffix in (".j2", ".jinja", ".jinja2"):
        suffix = os.path.splitext(stem)[1]
    return _ALIASES.get(suffix[1:])
