"""Prints tables and sentences. Nothing in them is read as markup."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from optiprop.report.display import Table


def console() -> Console:
    screen = Console(markup=False, highlight=False, emoji=False)
    # A file or a pipe has no width to keep to.
    return screen if screen.is_terminal else Console(markup=False, highlight=False, emoji=False, width=120)


def _grid(table: Table) -> Grid:
    grid = Grid(
        box=box.SIMPLE_HEAD if table.header else None,
        show_header=bool(table.header),
        show_edge=False,
        pad_edge=False,
        collapse_padding=bool(table.header),
    )
    columns = len(table.rows[0])
    for k in range(columns):
        is_number = k >= table.first_number and (bool(table.header) or k < columns - 1)
        heading = table.header[k] if table.header else ""
        widest = max(len(text) for text in (*heading.split(), *(row[k] for row in table.rows)))
        # A heading may wrap, but a number must never be cut.
        grid.add_column(
            Text(heading),
            justify="right" if is_number else "left",
            overflow="fold",
            width=widest if is_number else None,
        )
    for row in table.rows:
        grid.add_row(*(Text(cell, style="bold red" if cell.endswith("VIOLATED") else "") for cell in row))
    return grid


def _fitted(table: Table, width: int) -> list[Table]:
    """A table too wide for the screen, as several with its first column repeated."""
    if not table.header:
        return [table]
    widths = [
        max(len(text) for text in (*heading.split(), "", *(row[k] for row in table.rows))) + 2
        for k, heading in enumerate(table.header)
    ]
    groups: list[list[int]] = [[0]]
    for k in range(1, len(widths)):
        if len(groups[-1]) > 1 and min(widths[0], 20) + sum(widths[j] for j in (*groups[-1][1:], k)) > width:
            groups.append([0])
        groups[-1].append(k)
    first_numbers = (sum(k < table.first_number for k in group) for group in groups)
    return [
        Table("", tuple(table.header[k] for k in g), [tuple(row[k] for k in g) for row in table.rows], n)
        for g, n in zip(groups, first_numbers, strict=True)
    ]


def show(*blocks: Table | str | Iterable[Table | str], title: str | None = None) -> None:
    screen = console()
    if title:
        screen.print(Text(title, style="bold"))
    for block in (item for group in blocks for item in ([group] if isinstance(group, Table | str) else group)):
        if isinstance(block, str):
            screen.print(block, soft_wrap=not screen.is_terminal)
        elif block.rows:
            screen.print(Text(f"\n{block.title}", style="bold"))
            for part in _fitted(block, screen.width):
                screen.print(_grid(part))
            if block.note:
                screen.print(Text(block.note, style="dim"))
