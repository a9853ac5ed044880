"""A wide table as several, each with the first column and as many others as fit the page."""

from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate

from stogs.notation.nodes import Node
from stogs.reports.markup import plain
from stogs.reports.model import Sheet


def in_blocks(sheet: Sheet, page: int | None) -> Iterator[Sheet]:
    """`page` is the room beside the first column, in characters."""
    if page is None or sheet.continued is None:
        yield sheet
        return
    first, *others = sheet.columns
    rows = list(sheet.rows)
    widths = [
        max(len(plain(cell)) for cell in (column.heading, *(row.cells[place] for row in rows))) + 2
        for place, column in enumerate(others, 1)
    ]
    start = 0
    while start < len(others):
        end = start + max(bisect(list(accumulate(widths[start:])), page), 1)
        columns = others[start:end]
        if len(columns) == 1 and widths[start] > page // 2 and isinstance(rows[0].cells[end], Node):
            columns = [columns[0]._replace(align="l", wraps=True)]
        yield Sheet(
            sheet.continued if start else sheet.caption,
            [first, *columns],
            [row._replace(cells=[row.cells[0], *row.cells[start + 1 : end + 1]]) for row in rows],
            sheet.notes if end >= len(others) else (),
        )
        start = end
