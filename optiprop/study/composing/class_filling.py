"""Fills in what the class of a hull, a convoy or a barge stands for."""

from collections.abc import Sequence
from typing import Any

from optiprop.errors import Code
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import OFF, Section, read_at
from optiprop.study.convoy_classes import BARGES, units_of
from optiprop.study.hull_classes import ASSUMED_BLOCK_COEFFICIENT, CLASSES
from optiprop.study.schema.convoy import Barge, Convoy
from optiprop.study.schema.hull import Hull
from optiprop.study.variables import Variable

_SIZE = ("length", "beam", "design_draught")
_FULLNESS = ("displacement", "block_coefficient", "prismatic_coefficient", "hydrostatics")
# Beside a convoy's class and no `convoy`, these describe the whole formation.
_OF_THE_WHOLE = (*_SIZE, *_FULLNESS, "lightship", "wetted_surface")
_HULL: KeyPath = ("hull",)
_CONVOY: KeyPath = ("convoy",)
_BARGE: KeyPath = ("convoy", "barge")
# Ours: the lengths [m] that tell a pusher from a motor ship.
_LONGEST_PUSHER, _SHARE_OF_A_BARGE, _SHORTEST_MOTOR_SHIP = 45.0, 0.7, 70.0


def _fill(section: dict[str, Any], values: dict[str, Any]) -> None:
    section |= {key: value for key, value in values.items() if section.get(key) is None}


def _fill_units(document: Document, hull: dict[str, Any], name: str) -> None:
    lead, convoy = units_of(name)
    if any(hull.get(key) is not None for key in _FULLNESS):
        del lead["block_coefficient"]
    if set(assumed := [key for key in lead if hull.get(key) is None]) - {"tunnel_stern"}:
        values = ", ".join(f"{key} {lead[key]:g}" for key in assumed if key != "tunnel_stern")
        values += ", with tunnels, and deeper if its propellers need it" * (
            {"tunnel_stern", "design_draught"} <= {*assumed}
        )
        document.note((*_HULL, "class"), f"the {convoy['lead']} of {name} is illustrative: {values}", Code.ASSUMED)
    if hull.get("design_draught") is not None:
        convoy.pop("pusher_draught", None)
    _fill(hull, lead)
    if document.get(_CONVOY) is None:
        document.put(_CONVOY, {}, document.place((*_HULL, "class")))
    if isinstance(section := document.get(_CONVOY), dict):
        if isinstance(section.get("barge"), dict):
            _fill(section["barge"], convoy["barge"])
        _fill(section, convoy)


def _fill_hull(document: Document, hull: dict[str, Any], name: str) -> None:
    _fill(hull, dict(zip(_SIZE, CLASSES[name], strict=False)) | {"lightship": "estimate"})
    if all(hull.get(key) is None for key in _FULLNESS):
        hull["block_coefficient"] = ASSUMED_BLOCK_COEFFICIENT
        document.note(
            (*_HULL, "class"),
            f"hull.block_coefficient is taken as {ASSUMED_BLOCK_COEFFICIENT}, which is illustrative",
            Code.ASSUMED,
        )


def _guess_lead(document: Document, hull: dict[str, Any], variables: Sequence[Variable]) -> str:
    """Only where it is plain over all the variables' ranges, since the two give quite different numbers."""

    def lengths(path: KeyPath, model: type[Section]) -> list[float]:
        varied = (number for variable in variables if variable.path == path for number in variable.grid())
        return [number for number in (read_at(document, path, model), *varied) if number]

    own, of_barge = lengths((*_HULL, "length"), Hull), lengths((*_BARGE, "length"), Barge)
    if hull.get("class") is not None or not (own and of_barge) or min(own) >= _SHORTEST_MOTOR_SHIP:
        return "motor-ship"
    if max(own) > min(_LONGEST_PUSHER, _SHARE_OF_A_BARGE * min(of_barge)):
        document.complain(
            (*_CONVOY, "lead"), "is missing, and a hull of this length may be a `pusher` or a `motor-ship`"
        )
    return "pusher"


def _fill_lead(document: Document, hull: dict[str, Any], convoy: dict[str, Any], variables: Sequence[Variable]) -> None:
    if convoy.get("lead") is None:
        convoy["lead"] = _guess_lead(document, hull, variables)
    if read_at(document, (*_CONVOY, "lead"), Convoy) == "motor-ship":
        _fill(hull, {"lightship": "estimate"})


def fill_from_classes(document: Document, variables: Sequence[Variable]) -> None:
    """An unknown class is reported with its section; any class then spares the errors that would follow from it."""
    if isinstance(barge := document.get(_BARGE), dict) and barge.get("class") is not None:
        _fill(barge, dict(zip(_SIZE, BARGES[read_at(document, (*_BARGE, "class"), Barge) or "Europa II"], strict=True)))
    if is_off := document.get(_CONVOY) is not None and str(document.get(_CONVOY)).lower() in OFF:
        document.put(_CONVOY, None)
    if not isinstance(hull := document.get(_HULL), dict):
        return
    if hull.get("class") is not None:
        name = read_at(document, (*_HULL, "class"), Hull) or "M8"
        varied = {variable.name for variable in variables}
        stated = [key for key in _OF_THE_WHOLE if hull.get(key) is not None or f"hull.{key}" in varied]
        if CLASSES[name].is_convoy and not is_off and (document.get(_CONVOY) is not None or not stated):
            _fill_units(document, hull, name)
        else:
            if CLASSES[name].is_convoy and not is_off:
                document.note(
                    (*_HULL, "class"),
                    f"{name} is taken as one hull, whose propellers rise with the "
                    f"barges, because hull.{stated[0]} describes the whole convoy; "
                    "a `convoy` section makes `hull` the pusher or motor ship",
                    Code.ASSUMED,
                )
            _fill_hull(document, hull, name)
    if isinstance(convoy := document.get(_CONVOY), dict):
        _fill_lead(document, hull, convoy, variables)
