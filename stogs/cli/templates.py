"""`stogs templates`."""

import click

import stogs
from stogs.cli.options import shared
from stogs.cli.output import Destination
from stogs.reports.formats import FORMATS, find_format


@click.command("templates")
@click.argument("name", required=False)
@shared("output")
def command(name: str | None, output: str | None) -> int:
    """List the built-in templates, or print one to start from.

    NAME is a template's name or a format's.

    \b
    Examples:
      stogs templates
      stogs templates latex -o mine.tex.j2
    """
    destination, sources = Destination(output), stogs.built_in_templates()
    if name is None:
        formats = {format.template: format.name for format in FORMATS.values()}
        return destination.deliver(f"{each:18}{formats.get(each, '(included)')}\n" for each in sources)
    return destination.deliver([sources.get(name) or sources[find_format(name, FORMATS).template]])
