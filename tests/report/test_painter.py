"""Plots that a second process draws."""

from support import python

SCRIPT = """
import sys
from pathlib import Path
from optiprop.report.figure import Figure, Panel, Series
from optiprop.report.painter import painter

with painter(True) as drawing:
    if sys.argv[1] == "killed":
        drawing._process.kill()
    drawing.order({Path("a.png"): Figure("Title", "", [Panel("", "x", "y", [Series("line", [0, 1], [0, 1])])])}, "name")
    print(drawing.pictures()[Path("a.png")][1:4].decode(), "matplotlib" in sys.modules)
"""


def test_the_first_process_never_loads_matplotlib():
    assert python("-c", SCRIPT, "alive").stdout.split() == ["PNG", "False"]


def test_it_draws_them_itself_if_the_second_dies():
    assert python("-c", SCRIPT, "killed").stdout.split() == ["PNG", "True"]
