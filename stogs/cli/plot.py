"""`stogs plot`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, stage, word
from stogs.cli.output import Destination


@click.command("plot", cls=Grouped)
@word("--kind", words=("radial", "density", "compare", "slice", "overlap"), metavar="KIND",
      help="radial, density, compare, slice or overlap.  [default: radial]")  # fmt: skip
@word("--plane", words=("xy", "xz", "yz"), help="For a slice.  [default: one through the lobes]")
@shared("names n l m family charge")
@stage()
@shared("measure zeta basis method phase order")
@word("-f", "--format", words=("png", "svg", "pdf"), help="[default: by the suffix of -o, else png]")
@shared("output")
def command(names: tuple[str, ...], format: str | None, output: str | None, **options: Any) -> int:
    """Draw orbitals, with ζ = 1 unless it is given.

    compare sets the Slater, the orthonormal and the hydrogenic function side by side. overlap shows
    the overlap matrix before and after. Without a choice, slice draws n = 1..3. Needs the extra `plot`.

    \b
    Examples:
      stogs plot 2s 3s 4p --kind compare -o nodes.pdf
      stogs plot 3d_z2 --kind slice -o slice.png
    """
    from stogs.figures.canvas import image, image_format

    destination = Destination(output)
    format = image_format(format, destination.path)
    return destination.deliver_binary(image(stogs.plot(*names, **options), format), "an image", "plot.png")
