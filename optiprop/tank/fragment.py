"""What a model test gives a study, as a file for its `include`."""

import math
from typing import Any

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.document import dotted
from optiprop.reading.merging import FORMAT
from optiprop.reading.thousands import as_decimal
from optiprop.reading.yaml_file import yaml_text
from optiprop.tank.loading import LoadedTest


def _propeller(loaded: LoadedTest) -> dict[str, Any]:
    if loaded.series is not None:
        return loaded.series.model_dump(mode="json", exclude_unset=True)
    points = loaded.test.propeller.open_water
    return {} if points is None else {"open_water": [point.model_dump(mode="json") for point in points]}


def _resistance(loaded: LoadedTest, points: list[dict[str, float]]) -> dict[str, Any]:
    by_speed: dict[float, list[float]] = {}
    for point in points:
        if math.isfinite(point["resistance_n"]):
            by_speed.setdefault(round(point["speed_m_s"], 2), []).append(
                point["resistance_n"] / point["speed_m_s"] ** 2
            )
    ship = loaded.test.ship
    if len(by_speed) < 2 or ship.draught is None or ship.depth is not None:
        note(
            Code.LEFT_OUT,
            None,
            "the fragment has no resistance curve: that needs full-scale resistances at two or more speeds, "
            "in deep water, and ship.draught",
        )
        return {}
    curve = [
        {"speed": f"{speed} m/s", "resistance": as_decimal(f"{speed**2 * sum(found) / len(found):.6g} N")}
        for speed, found in sorted(by_speed.items())
    ]
    return {"resistance": {"draught": f"{ship.draught:g} m", "curve": curve}}


def fragment_text(loaded: LoadedTest, points: list[dict[str, float]], origin: str) -> str:
    """`points` hold each run's full-scale speed, resistance, w and t. The run of median speed gives the anchor.

    Of a family of models, only the largest is used.
    """
    scales = [loaded.scale_of(run) for run in loaded.runs]
    points = [point for point, scale in zip(points, scales, strict=True) if scale == min(scales)]
    usable = sorted(
        (p for p in points if -0.3 <= p["wake_fraction"] <= 0.6 and 0 <= p["thrust_deduction"] <= 0.6),
        key=lambda p: p["speed_m_s"],
    )
    ship = loaded.test.ship
    if not usable:
        raise InputError.at(
            Code.BAD_ARGUMENT,
            loaded.document.place(("runs",)),
            f"no run gives a usable wake fraction and thrust deduction by {origin}, so there is no fragment",
            "runs",
        )
    if ship.depth is not None and ship.draught is None:
        raise InputError.at(
            Code.BAD_ARGUMENT,
            loaded.document.place(("ship", "depth")),
            "ship.depth needs ship.draught for a fragment",
            dotted(("ship", "depth")),
        )
    anchor = usable[len(usable) // 2]
    interaction: dict[str, Any] = {name: round(anchor[name], 5) for name in ("wake_fraction", "thrust_deduction")}
    interaction |= {"speed": f"{anchor['speed_m_s']:.6g} m/s", "depth": f"{ship.depth:g} m" if ship.depth else "deep"}
    interaction |= {"draught": f"{ship.draught:g} m"} if ship.draught else {}
    content = {
        "format": FORMAT,
        "propeller": _propeller(loaded),
        "measured": {"interaction": interaction, **_resistance(loaded, points)},
    }
    comment = (
        f"From the test {loaded.test.name or loaded.document.place(()).source!r}, by {origin}.\n"
        f"w and t belong to {loaded.test.propeller.count} propeller(s) of {loaded.diameter_at(1.0):.4g} m.\n"
        "Name this file under `include:` in a study; the study's own keys take priority."
    )
    return yaml_text({key: value for key, value in content.items() if value}, comment)
