"""The tables that describe one design."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from optiprop.evaluation.description import hardest_leg
from optiprop.powering import results
from optiprop.powering.limit import SpeedCause
from optiprop.powering.result import Aggregate, Result, Topic
from optiprop.report.display import BLANK, KMH, Table, for_people, number, percent, shown
from optiprop.report.plain_words import ROUTINE, broken_words

Design = Mapping[str, Any]
_LEG_COLUMNS = {
    "distance_km": "Length",
    "depth_m": "Depth",
    "speed_m_s": "Speed",
    "ground_speed_m_s": "Over ground",
    "engine_rpm": "Engine",
    "brake_power_kw": "Power",
    "time_h": "Time",
}
# Programs tell a limit's constraints apart by their labels in the results, so those keep their first wording.
_CONSTRAINT_LABELS = {
    "Clearance under way": "Under-keel clearance",
    "Area ratio against cavitation": "Minimum area ratio (cavitation)",
    "Area ratio against cavitation at full power": "Minimum area ratio (cavitation, full power)",
    "Pull astern against the resistance at 6.5 km/h": "Astern thrust against the resistance at 6.5 km/h",
}
_BOUNDED_BY_ZERO = ("payload", "clearance", "aground", "current", "navigable")
_AT_DESIGN_POINT = (
    *("draught_m", "depth_m", "speed_m_s", "brake_power_kw", "engine_rpm", "engine_load", "rpm", "pitch_setting"),
    *("thrust_n", "advance_ratio", "thrust_coefficient", "torque_coefficient", "open_water_efficiency"),
)
_LABELS_ON_A_ROUTE = {"speed_m_s": "Mean speed", "depth_m": "Least depth", "draught_m": "Draught on the way out"}
_MAIN_DIMENSIONS = ("length_m", "beam_m", "block_coefficient", "lightship_t")


def _values(title: str, design: Design, group: Iterable[Result], note: str = "") -> Table:
    rows = [
        (shown(r.name).label, shown(r.name).text(design[r.name]), shown(r.name).unit)
        for r in group
        if design.get(r.name) is not None
        and not (design["energy_source"] == "battery" and Topic.COMBUSTION in r.topics)
    ]
    return Table(title, (), rows, note=note)


def _resistance(design: Design, title: str) -> Table:
    total = design["resistance_n"]
    terms = {term.label: design[term.name] for term in results.RESISTANCE_TERMS if design.get(term.name)}
    if total and abs(rest := total - sum(terms.values())) > 1e-6 * abs(total):
        has_terms = design.get("friction_resistance_n") is not None
        terms["Calibration, measured curve or sinkage" if has_terms else "Hull"] = rest
    rows = (
        [
            (label, number(force / 1e3), percent(force / total if total > 0 else None))
            for label, force in (terms | {"Total": total}).items()
        ]
        if total
        else []
    )
    return Table(title, ("", "kN", "Share"), rows)


class LimitRow(NamedTuple):
    """A limit in texts. `used` is 1 at its bound and more beyond it; None where the bound is no scale for that."""

    label: str
    place: str
    value: str
    bound: str
    margin: str
    is_broken: bool
    used: float | None


def _limit_row(limit: Mapping[str, Any], for_client: bool) -> LimitRow:
    how, side = for_people(limit["label"], limit["unit"]), "max" if "max" in limit else "min"
    value, bound = limit["value"], limit[side]
    where = limit.get("broken_legs") or [limit.get("leg", "")]
    place = ", ".join(where[:3]) + (f" and {len(where) - 3} more" if len(where) > 3 else "")
    place += f" at gauge {limit['gauge_level_m']:.2f} m" if "gauge_level_m" in limit else ""
    # A margin to a bound of zero is no share of anything.
    margin = percent(limit["margin"]) if limit["name"] not in _BOUNDED_BY_ZERO else BLANK
    if margin == BLANK and value is not None and bound is not None:
        margin = how.with_unit((value - bound) * (-1 if side == "max" else 1))
    is_bound = limit["name"] in results.RESULTS and limit["name"] != "depth_froude"
    has_scale = value is not None and bound is not None and min(value, bound) > 0
    return LimitRow(
        _CONSTRAINT_LABELS.get(limit["label"], limit["label"]) + f" ({limit['name']})" * (is_bound and not for_client),
        place.strip(),
        how.with_unit(value),
        f"{'≤' if side == 'max' else '≥'} {how.with_unit(bound)}",
        margin,
        limit["broken"],
        (value / bound if side == "max" else bound / value) if has_scale else None,
    )


def limit_rows(design: Design, for_client: bool = False) -> list[LimitRow]:
    """The limits worth showing. Those that another implies show only when they are broken."""
    implied = ("aground", "channel_width", "current", "navigable")
    return [_limit_row(own, for_client) for own in design["limits"] if own["broken"] or own["name"] not in implied]


def limits_table(design: Design, only_broken: bool = False, for_client: bool = False) -> Table:
    rows = [
        (own.label, own.place, own.value, own.bound, own.margin + " VIOLATED" * own.is_broken)
        for own in limit_rows(design, for_client)
        if own.is_broken or not only_broken
    ]
    header = ("Constraint", "Where", "Value", "Limit", "Margin")
    note = (
        f"There is no result, because {design['not_computable_because']}." if "not_computable_because" in design else ""
    )
    if any(row[1] for row in rows):
        return Table("Constraints", header, rows, first_number=2, note=note)
    return Table("Constraints", (header[0], *header[2:]), [(row[0], *row[2:]) for row in rows], note=note)


def ranges_table(design: Design) -> Table:
    """The warnings that are no cause for concern; the others are cautions."""
    rows = [(meaning,) for name, meaning in design["warning_meanings"].items() if name in ROUTINE]
    return Table("Outside the methods' ranges, as for most inland ships", (), rows, first_number=2)


def legs_table(design: Design) -> Table:
    columns = _LEG_COLUMNS | ({"energy_kwh": "Energy"} if design["energy_source"] == "battery" else {"fuel_kg": "Fuel"})
    if "engine_rpm" not in design:
        columns = {
            "rpm" if name == "engine_rpm" else name: label.replace("Engine", "Propeller")
            for name, label in columns.items()
        }
    if any(leg["wind_resistance_n"] for leg in design.get("legs", ())):
        columns["wind_resistance_n"] = "Wind"
    columns |= {"pitch_setting": "Pitch"} if "pitch_setting" in design else {}
    if len({leg["draught_m"] for leg in design.get("legs", ())}) > 1:
        columns = {"distance_km": "Length", "depth_m": "Depth", "draught_m": "Draught"} | columns
    header = ("Leg", *(f"{label} [{shown(name).unit or 'P/D'}]" for name, label in columns.items()), "Speed set by")
    rows = [
        (
            leg["name"],
            *(shown(name).text(leg[name]) for name in columns),
            leg["speed_limited_by"].replace("_", " "),
        )
        for leg in design.get("legs", ())
    ]
    return Table("Legs on the median day" if "gauge" in design else "Legs", header, rows)


def verdict(design: Design) -> str:
    cause = design.get("speed_limited_by", "").replace("_", " ")
    cause = f" The speed is set by {cause}." if cause not in ("", "stated speed") else ""
    return (
        "Feasible: the design satisfies every constraint."
        if design["feasible"]
        else f"Not feasible: the design violates {broken_words(design)}."
    ) + cause


def caution_lines(cautions: Iterable[str]) -> list[str]:
    return [f"Caution: {caution}" for caution in cautions]


def _loading_text(gauge: Mapping[str, Any]) -> str:
    text = f"Fully loaded, the ship keeps an allowance of {number(gauge['allowance_m'], 2)} m to the fairway's bottom"
    speed = gauge["crossing_speed_m_s"]
    return (
        f"{text}, for under-keel clearance and squat at a crossing speed of {KMH * speed:.1f} km/h."
        if speed
        else f"{text}."
    )


def _record_text(gauge: Mapping[str, Any]) -> str:
    if gauge["first_day"] is None:
        return "From the duration table of a period, which shows no worst year."
    if gauge["kind"] == "duration table":
        return f"From a duration table of the years {gauge['first_day'][:4]} to {gauge['last_day'][:4]}."
    return (
        "The record has {days:,} days from {first_day} to {last_day}; "
        "missing days: {missing_days:,}; missing readings: {missing_readings:,}."
    ).format(**gauge) + f" Only part of {', '.join(map(str, gauge['partial_years'][:10]))} is on record." * bool(
        gauge["partial_years"]
    )


def design_point_text(design: Design) -> str:
    point = design["design_point"]
    if "installed_power_kw" not in design:
        which = f"the leg that takes the most power, {point['name']}" if "legs" in design else "the ship in service"
        return f"No engine is given, so the design point is {which}."
    water = "deep water" if point["depth_m"] is None else f"{point['depth_m']:.3g} m of water"
    where = f"at a draught of {point['draught_m']:.2f} m in {water}, with no current, banks or wind"
    if (cause := point["speed_limited_by"]) in (SpeedCause.POWER, SpeedCause.TORQUE, SpeedCause.RPM):
        return f"Full throttle {where}."
    return (
        f"The highest speed {where}. This is not full throttle: {cause.replace('_', ' ')} limits the engines to "
        f"{percent(point['engine_load'])} of their power. The propulsion plant is still matched for full power."
    )


def _of_the_design(design: Design) -> Table:
    table = _values(
        "Design, on the median day" if "gauge" in design else "Design",
        design,
        (r for r in results.DIMENSIONS if not r.detail or r.name in _MAIN_DIMENSIONS),
        "The draught is that of the barges. The block coefficient is that of the pusher or motor ship."
        * ("barges" in design),
    )
    labels = {shown(name).label: label for name, label in _LABELS_ON_A_ROUTE.items() if "legs" in design}
    return replace(table, rows=[(labels.get(label, label), *rest) for label, *rest in table.rows])


def _top_speed_text(design: Design) -> str:
    if design.get("top_speed_m_s") is None:
        return ""
    cause = design["design_point"]["speed_limited_by"]
    if cause == SpeedCause.CRITICAL_SPEED:
        return "The top speed is set by the limit on the depth Froude number, and not by the engines."
    return f"The top speed is set by {cause.replace('_', ' ')}."


def _at_one_point(design: Design) -> list[Table]:
    """On a route these are of one leg, so that their figures belong together."""
    point, where, of_point = design, "", []
    if "legs" in design:
        point = {"energy_source": design["energy_source"], **hardest_leg(design["legs"])}
        where, of_point = (
            f": {point['name']}",
            [results.RESULTS[name] for name in ("draught_m", "depth_m", "speed_m_s")],
        )
    of_plant = [own for own in results.PROPELLER if own.aggregate in (Aggregate.DESIGN, Aggregate.VOYAGE)]
    note = "This is the leg that takes the most power." * ("legs" in design)
    return [
        _values(f"In the waterway{where}", point, (*of_point, *results.WATERWAY), note),
        _resistance(point, f"Resistance{where}"),
        _values(f"From resistance to power{where}", point, results.PROPULSION),
        _values(f"Propeller and engine{where}", point, (own for own in results.PROPELLER if own not in of_plant)),
        _values("Capability of the propulsion plant", design, of_plant, _top_speed_text(design)),
    ]


def design_tables(design: Design, for_client: bool = False) -> list[Table]:
    """All there is to say about a design, without the tables that would be empty."""
    point = {"energy_source": design["energy_source"], **design["design_point"]}
    at_point = map(results.RESULTS.__getitem__, _AT_DESIGN_POINT if "installed_power_kw" in design else ())
    tables = [
        _of_the_design(design),
        *_at_one_point(design),
        _values("Design point", point, at_point, design_point_text(design)),
        _values(
            "Generators and battery",
            design,
            results.ELECTRIC,
            "Each value is the highest of all legs." * ("legs" in design),
        ),
        legs_table(design),
        _values("Voyage", design, results.ROUTE, "Prices that the study does not state are illustrative."),
        _values("Speed plan", design, results.SPEED_PLAN),
        _values(
            "Through the years" if "gauge" in design else "Cargo",
            design,
            (*results.MEAN_YEAR, *results.PER_CARGO, *results.WORST_YEAR),
            f"{_loading_text(design['gauge'])} {_record_text(design['gauge'])}" if "gauge" in design else "",
        ),
        _values("In a year", design, (own for own in (*results.YEARLY, *results.CHARGES) if design.get(own.name))),
        limits_table(design, for_client=for_client),
        ranges_table(design),
    ]
    return [table for table in tables if table.rows]
