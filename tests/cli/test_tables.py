"""Tables padded without Rich must read as Rich draws them."""

import io
import sys

import click
import pytest
from rich.cells import cell_len

from fem_deck.cli import _tables

HEADER = ["Load case", "", "Width × length, mm", "m²"]


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


def printed(monkeypatch, draw, name, stream=io.TextIOWrapper, encoding="utf-8", rows=2):
    output = stream(io.BytesIO(), encoding, errors="replace")
    monkeypatch.setattr(sys, "stdout", output)
    draw(HEADER, [[name, "", "1.5", "–"], ["b", "c", "", "1234.5 FAILS"]][:rows], 2)
    output.flush()
    return output.buffer.getvalue().decode(encoding)


@pytest.mark.parametrize(
    "name", ["axle", "Ось [bold]", " a ", "車軸", "e\u0301", "a\nb", "a\tb", "long " * 60]
)
@pytest.mark.parametrize("encoding", ["utf-8", "cp1251"])
@pytest.mark.parametrize("rows", [0, 2])
def test_a_log_gets_what_rich_would_print(monkeypatch, name, encoding, rows):
    ours, richs = (
        printed(monkeypatch, draw, name, encoding=encoding, rows=rows)
        for draw in (_tables.print_table, _tables._print_with_rich)
    )
    assert ours == richs


@pytest.mark.parametrize("columns", [30, 46, 47, 48, 120])
def test_a_terminal_gets_a_bold_header_and_lines_that_fit(monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    monkeypatch.setenv("TERM", "xterm")
    ours, richs = (
        printed(monkeypatch, draw, "axle", Terminal)
        for draw in (_tables.print_table, _tables._print_with_rich)
    )
    assert ours.startswith("\x1b[1m")
    assert click.unstyle(ours) == click.unstyle(richs)


def test_the_characters_taken_as_narrow_are():
    narrow = [c for c in map(chr, range(0x3000)) if _tables._NARROW.fullmatch(c)]
    assert set(map(cell_len, narrow)) == {1}
