"""`stogs matrix`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, stage, with_output
from stogs.cli.output import Output


@click.command("matrix", cls=Grouped)
@click.argument("kind", metavar="KIND")
@shared("names n l m family charge")
@click.option("--power", metavar="K", help="For a moment: the whole power of r.")
@stage("slater for overlap, else orthonormal")
@shared("measure zeta basis method exact digits")
@with_output()
def command(output: Output, kind: str, names: tuple[str, ...], **options: Any) -> int:
    """Print matrices on one centre, one for each l.

    KIND is overlap, coefficients, kinetic, moment (of a power of r) or dipole (from l to l + 1).
    Entries are exact for one ζ or Z, and decimal for a basis.

    \b
    Examples:
      stogs matrix overlap --n 1..4 --l s
      stogs matrix coefficients --basis clementi:Ar
      stogs matrix moment --power -1 --family hydrogenic --n 1..3
    """
    layout = output.layout()
    return output.deliver(stogs.matrix(kind, *names, **options).stream(layout))
