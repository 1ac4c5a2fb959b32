"""The `fepost` command. A command's module imports what is slow only when it runs, so that `--help` is instant."""

import atexit
import gc
from typing import Annotated

import typer

from fepost import __version__
from fepost.cli.convert import convert
from fepost.cli.explain import explain
from fepost.cli.fragility import fragility
from fepost.cli.init import init
from fepost.cli.reliability import reliability
from fepost.cli.run import demo, run
from fepost.cli.seismic import inertia, spectrum, springs

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)

for command in (demo, init, run, explain, convert, fragility, spectrum, inertia, springs):
    app.command()(command)
app.add_typer(reliability)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"fepost {__version__}")
        raise typer.Exit


@app.callback(context_settings={"help_option_names": ["-h", "--help"]})
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Print the version.")] = False,
) -> None:
    """Seismic margins (FS, HCLPF) and fragility curves from finite-element forces."""


def main() -> None:
    # A run makes half a million lasting objects as it imports and reads, and almost no garbage in cycles.
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)
    app(prog_name="fepost")
