"""`stogs fit`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, with_output, word
from stogs.cli.output import Output
from stogs.reports.formats import FIT_FORMATS


@click.command("fit", cls=Grouped)
@shared("names")
@click.option("--gaussians", metavar="K", help="How many for each function, 1 to 16.  [default: 3]")
@word("--stage", words=("slater", "orthonormal"), help="Which functions.  [default: slater]")
@shared("zeta basis method")
@click.option(
    "--element", metavar="SYMBOLS", help="For a basis file: O, or O,H.  [default: those of --basis]"
)
@click.option("--shared", is_flag=True, help="Functions of one n and ζ share their exponents, as Pople's do.")
@click.option("--lobes", is_flag=True, help="Spherical Gaussians off the nucleus, --gaussians to a lobe.")
@with_output(FIT_FORMATS)
def command(output: Output, names: tuple[str, ...], **options: Any) -> int:
    """Expand orbitals in Gaussians, by least squares.

    ζ is 1 unless it is given. With the basis_set_exchange package, --format also takes its formats.

    \b
    Examples:
      stogs fit 1s 2p --gaussians 6
      stogs fit --basis clementi:O -o oxygen.nw
      stogs fit 2s 2p --shared
      stogs fit 3d_xy --lobes --gaussians 4
    """
    return output.deliver([stogs.fit(*names, **options).render(output.format, **output.look)])
