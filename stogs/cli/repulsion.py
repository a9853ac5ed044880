"""`stogs repulsion`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, stage, with_output
from stogs.cli.output import Output


@click.command("repulsion", cls=Grouped)
@shared("names n l m family charge")
@stage()
@shared("zeta basis method exact digits")
@with_output()
def command(output: Output, names: tuple[str, ...], **options: Any) -> int:
    """Print Slater's integrals F^k and G^k for each pair of subshells.

    \b
    Examples:
      stogs repulsion 1s 2s 2p --family hydrogenic
      stogs repulsion --basis clementi:C
    """
    layout = output.layout()
    return output.deliver(stogs.repulsion(*names, **options).stream(layout))
