"""Fills the HTML templates in `assets/`. Users' text is escaped."""

from importlib import resources
from typing import Any

import jinja2


def asset(name: str) -> str:
    return (resources.files("optiprop.report") / "assets" / name).read_text(encoding="utf-8")


def fill(template: str, **parts: Any) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(asset(template)).render(parts)
