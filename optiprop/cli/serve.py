"""The command that serves the live page."""

from pathlib import Path
from typing import Annotated

import typer

from optiprop.cli.running import running


def serve(
    study: Annotated[
        Path,
        typer.Argument(
            metavar="STUDY",
            help="A study to open, or a folder to work in; by default the current folder.",
            show_default=False,
            readable=False,
        ),
    ] = Path(),
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="By default 8642, or any free port.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the page's address.")] = False,
) -> None:
    """Design a ship in the browser, with no YAML."""
    with running():
        from optiprop.notices import listening
        from optiprop.web import server

        with listening(lambda notice: None):  # the page shows them
            server.serve(study, port, not no_browser)
