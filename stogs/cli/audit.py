"""`stogs audit`."""

from typing import Any

import click

import stogs
from stogs.cli.options import Grouped, shared, stage, with_output
from stogs.cli.output import Output


@click.command("audit", cls=Grouped)
@click.argument("table", type=click.Path(readable=False, allow_dash=True))
@stage()
@shared("measure zeta family charge phase solid")
@with_output()
def command(output: Output, table: str, **options: Any) -> int:
    """Compare a printed table with the exact functions.

    TABLE is somuncu2023, jee1985-1, jee1985-2, or a file: LaTeX, Markdown, HTML, CSV or plain text, with
    tables or lists of equations. The options say what it is meant to hold. Exits 1 unless every row matches.

    \b
    Examples:
      stogs audit somuncu2023
      stogs audit appendix.tex --stage orthogonal
    """
    layout = output.layout()
    result = stogs.audit(table, **options)
    status = 0 if result.passed else 1
    return output.deliver(result.stream(layout), status)
