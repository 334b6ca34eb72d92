"""Writes a study's own hull, from whichever source, as rows under `hull.hydrostatics`.

A stored study then needs no other file, and the rest of the program knows one kind of table.
"""

import math
from collections.abc import Collection, Iterable

from optiprop.errors import Code
from optiprop.physics.hull import hekkenberg
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.entries import check, read_at
from optiprop.reading.merging import is_stored_study
from optiprop.reading.tables.source import Caller
from optiprop.study.composing.notations import water_density
from optiprop.study.hull_classes import CLASSES
from optiprop.study.hulls.own_hull import SOURCES, OwnHull, read_own_hull
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.hull_tables import Tabulated
from optiprop.study.tables.file_keys import HYDROSTATICS, MESH

TABULATED: KeyPath = ("hull", "tabulated")
_TIED = ("length", "beam", "lightship")
_FROM_THE_VOLUME = ("block_coefficient", "displacement", "prismatic_coefficient", "waterplane_coefficient")
# A stated input takes the place of a column.
_COLUMN_OF = {name: name for name in ("wetted_surface", "lcb", "transom_area", "entrance_angle")} | {
    "midship_coefficient": "midship_area"
}


def tie_hull_to_table(document: Document, changed: Iterable[KeyPath]) -> None:
    """Before these inputs change, note the ship for which its table holds, so that another length scales the hull."""
    paths = set(changed)
    if all(document.get(path) is None for path in SOURCES):
        return
    if paths.intersection(SOURCES):  # another table is of another ship
        document.put(TABULATED, None)
        return
    for key in _TIED:
        if ("hull", key) in paths and document.get((*TABULATED, key)) is None:
            if not isinstance(document.get(TABULATED) or {}, dict):
                return
            written = document.get(("hull", key))
            is_number = written is not None and str(written).lower() not in ("estimate", "auto")
            document.put((*TABULATED, key), written if is_number else "unknown", document.place(("hull", key)))


def tabulated_ship(document: Document) -> Tabulated | None:
    """The ship of the table: as `tabulated` has it, or else as `hull` does. A tied input may have had no value."""
    given = document.get(TABULATED) or {}
    unknown = [key for key in _TIED if isinstance(given, dict) and given.get(key) == "unknown"]
    if (ship := check(document, TABULATED, Tabulated, given | dict.fromkeys(unknown) if unknown else given)) is None:
        return None
    stated = {key: read_at(document, ("hull", key), Hull) for key in _TIED if key not in unknown}
    if (name := read_at(document, ("hull", "class"), Hull)) and document.get(MESH) is None:
        stated = {key: stated.get(key) or size for key, size in zip(_TIED[:2], CLASSES[name], strict=False)} | {
            "lightship": stated.get("lightship")
        }
    return ship.model_copy(
        update={k: v for k, v in stated.items() if isinstance(v, float) and getattr(ship, k) is None}
    )


def _kept_columns(document: Document, own: OwnHull, varied: Collection[str], source: KeyPath) -> list[str]:
    for key in _FROM_THE_VOLUME:
        if f"hull.{key}" in varied:
            document.complain(("hull", key), f"cannot vary, because `hull.{source[1]}` gives it", Code.CONFLICT)
        elif str(document.get(("hull", key))) not in ("None", "auto"):
            document.note(("hull", key), f"hull.{key} is ignored: `hull.{source[1]}` gives it", Code.SET_ASIDE)
        document.put(("hull", key), None)
    kept, estimated = list(own.columns), []
    for key, column in _COLUMN_OF.items():
        value = read_at(document, ("hull", key), Hull)
        is_stated = f"hull.{key}" in varied or (bool(value) if key == "lcb" else value is not None)
        if is_stated and column in kept:
            kept.remove(column)
            document.note(("hull", key), f"hull.{key} replaces the value in `hull.{source[1]}`", Code.SET_ASIDE)
        elif not is_stated and column not in kept:
            estimated.append(key)
    if estimated and not is_stored_study(document):
        text = f"hull.{source[1]} has no {', '.join(estimated)}; the defaults under `hull` are used instead"
        document.note(source, text, Code.ASSUMED)
    return kept


def _stretched_weight(document: Document, own: OwnHull) -> float:
    """A certificate's lightship, for the length and beam that the study has."""
    assert own.lightship is not None
    known, depth = (own.length, own.beam), own.columns["draught"][-1]
    size = tuple(read_at(document, ("hull", key), Hull) for key in ("length", "beam"))
    if size == known or None in (*size, *known):
        return own.lightship
    hull, known_hull = (hekkenberg.hull_weight(length, beam, depth) for length, beam in (size, known))
    return float(hekkenberg.scaled_lightship(own.lightship, hull, known_hull, 0.0, 0.0))


def _fill(document: Document, own: OwnHull, varied: Collection[str], source: KeyPath) -> None:
    """The main dimensions and the weight, where the study leaves them to the table."""
    place, (lightest, deepest) = document.place(source), own.columns["draught"][[0, -1]]
    for key, value in (("length", own.length), ("beam", own.beam)):
        stated = read_at(document, ("hull", key), Hull)
        if value is None and (stated is not None or key == "beam"):
            cause = "is missing" if stated is None else f"needs the table's own {key} as `hull.tabulated.{key}`"
            document.complain(("hull", key), cause, Code.MISSING_KEY)
        elif stated is None and value is not None:
            document.put(("hull", key), value, place)
        if value and (f"hull.{key}" in varied or (stated and not math.isclose(stated, value, rel_tol=1e-9))):
            text = f"hull.{source[1]} holds for a {key} of {value:.5g} m, and is scaled from there to `hull.{key}`"
            document.note(("hull", key), text, Code.ASSUMED)
    if own.lightship is not None and not isinstance(read_at(document, ("hull", "lightship"), Hull), float):
        document.put(("hull", "lightship"), f"{_stretched_weight(document, own):.16e} kg", place)
    if document.get(("hull", "design_draught")) is None and source != MESH:
        document.put(("hull", "design_draught"), float(deepest), place)
        document.note(source, f"hull.design_draught is taken as the table's deepest, {deepest:g} m", Code.ASSUMED)
    draught, weight = (read_at(document, ("hull", key), Hull) for key in ("design_draught", "lightship"))
    is_too_light = isinstance(weight, float) and weight < 0.99 * water_density(document) * own.columns["volume"][0]
    if is_too_light or (draught and not lightest <= draught <= deepest * (1 + 1e-6)):
        text = f"hull.{source[1]} runs from {lightest:.3g} to {deepest:.3g} m, and is extrapolated"
        document.note(source, f"{text} to the {'light' if is_too_light else 'design'} draught", Code.DOUBTFUL)


def settle_own_hull(document: Document, varied: Collection[str]) -> None:
    if not (named := [path for path in SOURCES if document.get(path) is not None]):
        if document.get(TABULATED) is not None:
            document.note(TABULATED, "hull.tabulated is used only with a hull's table or mesh", Code.SET_ASIDE)
        return
    source, own = named[0], None
    for other in named[1:]:
        document.complain(other, f"cannot be combined with `hull.{source[1]}`; give one of them", Code.CONFLICT)
    draught = read_at(document, ("hull", "design_draught"), Hull)
    if (ship := tabulated_ship(document)) is not None:
        with document.reading_file(source):
            own = read_own_hull(document, source, ship, draught, water_density(document), Caller.STUDY)
    if own is not None:
        kept = _kept_columns(document, own, varied, source)
        _fill(document, own, varied, source)
    if own is None or not (own.length and own.beam):
        document.raise_problems()  # without its hull, all else about `hull` would be reported as missing
        document.complain(("hull", "length"), "is missing or blank", Code.MISSING_KEY)
        document.raise_problems()
        return
    rows = [
        {name: float(f"{value:.9g}") for name in kept if math.isfinite(value := own.columns[name][k])}
        for k in range(len(own.columns["draught"]))
    ]
    place = document.place(source)
    for path in named:
        document.put(path, None)
    document.put(HYDROSTATICS, rows, place)
    document.put(TABULATED, {"length": own.length, "beam": own.beam}, place)
