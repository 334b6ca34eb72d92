"""The `optiprop` command."""

import codecs
import gc
import io
import os
import signal
import sys
from typing import Annotated, Any

import typer

from optiprop.cli import comparing, design, hull, model_tests, runs, serve
from optiprop.cli.running import interrupt
from optiprop.version import __version__

_PLAIN_SIGNS = dict(
    zip("≤≥−–×±²³“”€─", ("<=", ">=", "-", "-", "x", "+-", "2", "3", '"', '"', "EUR ", "-"), strict=True)
)


def _group(description: str) -> typer.Typer:
    # Plain help needs no rich, which would double the time that --help takes.
    settings = {"help_option_names": ["-h", "--help"]}
    return typer.Typer(
        help=description,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings=settings,
    )


app = _group(
    "Preliminary design of inland ships' propulsion in shallow water.\n\nExit status: "
    "0 done, 2 bad input, 3 no feasible design."
)
tank = _group("Analyse and scale self-propulsion tests.")
for command in (
    serve.serve,
    design.new,
    design.evaluate,
    design.datasheet,
    comparing.compare,
    runs.sweep,
    runs.optimise,
    hull.hull,
    model_tests.calibrate,
    design.schema,
):
    app.command()(command)
app.command("optimize", hidden=True)(runs.optimise)
app.add_typer(tank, name="tank")
tank.command()(model_tests.analyse)
tank.command("analyze", hidden=True)(model_tests.analyse)
tank.command()(model_tests.scale)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"optiprop {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Holds the options that come before a command."""


def _in_ascii(error: Any) -> tuple[str, int]:
    """For the signs that the output's encoding lacks."""
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in error.object[error.start : error.end]), error.end


def main() -> None:
    # It is meant for debugging other programs: our loops exist only as machine code.
    os.environ.pop("NUMBA_DISABLE_JIT", None)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, interrupt)
    codecs.register_error("optiprop.plain", _in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a console with a legacy code page cannot show every name
            stream.reconfigure(errors="optiprop.plain")
    # Imports make many objects and little garbage; collecting less often saves a tenth of an evaluation.
    gc.set_threshold(100_000)
    try:
        app(prog_name="optiprop")
    finally:
        gc.freeze()
