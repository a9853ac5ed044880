"""`stogs diatomic`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, stage, with_output, word
from stogs.cli.output import Output
from stogs.reports.formats import TABLE_FORMATS


@click.command("diatomic", cls=Grouped)
@click.argument("kind")
@click.argument("a")
@click.argument("b", required=False)
@click.option("--distance", metavar="VALUES", help="2.13, 1,1.5,2 or 1..6:0.25.  [default: the symbol R]")
@word("--unit", words=("bohr", "angstrom"), help="Of --distance.  [default: bohr]")
@word("--axes", words=("parallel", "facing"), help="The two z axes.  [default: parallel]")
@stage("slater")
@shared("zeta digits")
@with_output(TABLE_FORMATS)
def command(output: Output, kind: str, a: str, b: str | None, **options: Any) -> int:
    """Print integrals between functions on two centres.

    KIND is overlap, kinetic, attraction (1/r_A) or potential (1/r_B, between two functions on A, so
    without B). A and B are names, like 2p or "1s 2s", or anything that --basis takes.

    \b
    Examples:
      stogs diatomic overlap 2p:zeta 2p:zeta
      stogs diatomic overlap clementi:C clementi:O --distance 1.128 --unit angstrom
      stogs diatomic overlap "1s 2s 2p" "1s 2s 2p" -o overlap.f90
    """
    layout = output.layout(TABLE_FORMATS)
    return output.deliver(stogs.diatomic(kind, a, b, **options).stream(layout))
