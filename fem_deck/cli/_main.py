"""The `fem-deck` command."""

import importlib
import io
import sys
from typing import Any

import click

from fem_deck._version import __version__
from fem_deck.cli._process import importing, tune_process
from fem_deck.cli._statuses import own_statuses

# Each command is the click command of that name in its module, imported only when asked for.
_MODULES = {
    "run": "_run",
    "check": "_run",
    "size": "_size",
    "sweep": "_sweep",
    "envelope": "_envelope",
    "buckle": "_buckle",
    "permanent-set": "_permanent_set",
    "export": "_export",
    "view": "_view",
    "roll": "_roll",
    "liquefaction": "_liquefaction",
    "stow": "_stow",
    "plan": "_stow",
    "example": "_example",
    "schema": "_schema",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        with importing():
            module = importlib.import_module(f"fem_deck.cli.{_MODULES[cmd_name]}")
        return getattr(module, cmd_name.replace("-", "_"))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with own_statuses():  # the help loads every command
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        tune_process()
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Redirected output on Windows has a code page that lacks some of our symbols.
            sys.stdout.reconfigure(errors="replace")
        with own_statuses():
            return super().invoke(ctx)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fem-deck")
def main() -> None:
    """Finite-element strength of ship decks under wheel and cargo loads.

    Exit status: 0 done, 1 a check failed or there is no feasible answer, 2 bad input,
    70 an internal error.
    """
