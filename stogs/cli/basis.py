"""`stogs basis`."""

import click

import stogs
from stogs.cli.options import Grouped, shared, with_output
from stogs.cli.output import Output
from stogs.reports.formats import BASIS_FORMATS


@click.command("basis", cls=Grouped)
@click.argument("sources", nargs=-1, metavar="[BASIS]...")
@shared("basis")
@with_output(BASIS_FORMATS, default="csv")
def command(output: Output, sources: tuple[str, ...], basis: tuple[str, ...]) -> int:
    """Show what a basis resolves to, and where it comes from.

    The CSV, JSON and ADF read back as --basis FILE, each function with its element.

    \b
    Examples:
      stogs basis slater:Fe
      stogs basis clementi:C 3d:1.9 -o carbon.csv
    """
    layout = output.layout(BASIS_FORMATS, default="csv")
    return output.deliver(stogs.basis(*sources, *basis).stream(layout))
