"""`stogs verify`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, stage, with_output
from stogs.cli.output import Output


@click.command("verify", cls=Grouped)
@shared("names n l m family charge")
@stage()
@shared("measure zeta basis method exact digits trig phase order variable a0 paper")
@with_output()
def command(output: Output, names: tuple[str, ...], **options: Any) -> int:
    """Prove that the printed orbitals are orthonormal.

    The formulas are read back and integrated exactly, and their radial nodes counted.
    Exits 1 if a check fails.

    \b
    Examples:
      stogs verify --n 1..7
      stogs verify --paper jee1985-2
    """
    layout = output.layout()
    result = stogs.verify(*names, **options)
    return output.deliver(result.stream(layout), 0 if result.passed else 1)
