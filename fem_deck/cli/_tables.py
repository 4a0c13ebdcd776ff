"""Tables on the terminal. Rich is slow to load, so it draws only those that need more than padding."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence

import click

_LOG_WIDTH = 200
# Latin, Greek, Cyrillic, dashes, quotes and mathematical signs: each takes one column.
_NARROW = re.compile("[ -~¡-¬®-ɏΑ-ҁҊ-ӿ‐-‧←-⋿]*")
_RICH_SETTINGS = ("FORCE_COLOR", "TTY_COMPATIBLE")


def _print_with_rich(header: Sequence[str], rows: Sequence[Sequence[str]], labels: int) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, padding=(0, 1, 0, 0))
    for index, title in enumerate(header):
        table.add_column(Text(title), justify="left" if index < labels else "right", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    console = Console()
    Console(width=console.width if console.is_terminal else _LOG_WIDTH).print(table)


def _padded(lines: Sequence[Sequence[str]], labels: int) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return [
        "  ".join(
            cell.ljust(width) if index < labels else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        for line in lines
    ]


def _is_plain_output() -> bool:
    if sys.stdout.isatty() and os.getenv("TERM") == "dumb":
        return False
    return (sys.stdout.encoding or "").lower().startswith("utf") and not any(map(os.getenv, _RICH_SETTINGS))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> None:
    """The first `labels` columns are text and the rest numbers."""
    body = list(rows)
    top, *lines = _padded([header, *body], labels)
    room = shutil.get_terminal_size().columns if sys.stdout.isatty() else _LOG_WIDTH
    if len(top) <= room and _NARROW.fullmatch("".join([top, *lines])) and _is_plain_output():
        click.echo("\n".join([click.style(top, bold=True), "─" * len(top), *lines]))
    else:
        _print_with_rich(header, body, labels)
