"""`stogs matrix`."""

from typing import Any

import click

import stogs
from stogs.cli.options import shared, stage, with_output
from stogs.cli.output import Output


@click.command("matrix")
@click.argument("kind", metavar="overlap|coefficients")
@shared("names n l m family charge")
@stage("slater for overlap, else orthonormal")
@shared("measure zeta basis method exact digits")
@with_output()
def command(output: Output, kind: str, names: tuple[str, ...], **options: Any) -> int:
    """Print overlap or coefficient matrices, one for each l.

    Row i of the coefficients expands φ_i in the normalised Slater functions. Entries are exact for
    one ζ, whose value they do not depend on, and decimal for a basis.

    \b
    Examples:
      stogs matrix overlap --n 1..4 --l s
      stogs matrix coefficients --basis clementi:Ar
    """
    layout = output.layout()
    return output.deliver(stogs.matrix(kind, *names, **options).stream(layout))
