"""The `models` and `measured` sections."""

import math

from pydantic import Field

from optiprop.physics.hull.convoy import BOTTOM_GAIN_OF_TWO_ABREAST, PUSHER_DRAG
from optiprop.powering.methods import INTERACTION, RESISTANCE, SHALLOW_WATER, SQUAT
from optiprop.reading import units as u
from optiprop.reading.entries import OFF, REQUIRED, Choice, Quantity, Section, Several, Switch, Text, entry, quantity
from optiprop.study.schema.ranges import DEEP, DEPTHS, DRAUGHTS, SPEEDS
from optiprop.study.schema.role import Role


def _range(kind: u.Kind) -> Several:
    return Several(Quantity(kind, None, 0, 100), 2)


class Calibration(Section):
    """What a calibration rests on, and how good it is. `calibrate` writes it."""

    basis: str = entry(Text(), "measurements", "The measurements, in words")
    error: float | None = quantity(
        u.NUMBER, None, None, (0, 10), "The rms error of fuel or power on what was left out", role=Role(varies=False)
    )
    band: float = quantity(
        u.NUMBER, None, "9 %", (0, 0.8), "Either side, for nine predictions in ten", role=Role(varies=False)
    )
    speeds: tuple[float, ...] | None = entry(_range(u.SPEED), None, "The least and greatest that were measured")
    draughts: tuple[float, ...] | None = entry(_range(u.LENGTH), None, "Likewise")
    propeller_rpms: tuple[float, ...] | None = entry(_range(u.REVOLUTIONS), None, "Likewise")
    least_depth_ratio: float = quantity(
        u.NUMBER, None, 1, (0, 10), "The least depth over draught that was measured", role=Role(varies=False)
    )
    doubts: tuple[str, ...] | None = entry(Several(Text(), 20), None, "Sentences that every page repeats as cautions")


class Models(Section):
    """The methods, and factors on them."""

    resistance: str = entry(
        Choice(tuple(RESISTANCE), (("holtrop", "holtrop-1984"),)),
        "holtrop-1984",
        "Resistance in deep water; Howe's is for pushed barges, and has depth and width in it",
    )
    shallow_water: str = entry(
        Choice(tuple(SHALLOW_WATER), (("default", "raven-karpov"),)), "raven-karpov", "Its correction for depth"
    )
    interaction: str = entry(Choice(tuple(INTERACTION)), "michalski-anchored", "Wake and thrust deduction")
    squat: str = entry(
        Choice(tuple(SQUAT)), "auto", "`auto` is ICORELS, or the larger of that and Römisch where a width is given"
    )
    consumption: str = entry(
        Choice(("speed-and-load", "load")),
        "speed-and-load",
        "What consumption depends on; the speed counts where it is known",
    )
    weights: str = entry(
        Choice(("hekkenberg", "van-dorsser")),
        "hekkenberg",
        "For `lightship: estimate`; with the second, a stated weight never scales",
    )
    ventilation: bool = entry(Switch(), True, "Let an open propeller near the surface lose thrust")
    shaft_drag: bool = entry(Switch(), True, "Let each shaft beyond two add appendage area")
    return_current: bool = entry(Switch(), True, "Let the return current in a narrow channel add resistance")
    scale_correction: bool = entry(Switch(), True, "Apply the ITTC-78 correction to the B-series")
    length_to_draught_limit: float | None = quantity(
        u.NUMBER,
        "length_to_draught_limit",
        40,
        (5, 1000),
        "On L/T in Holtrop's wave term",
        OFF,
        role=Role(absent=math.inf),
    )
    prismatic_limit: float | None = quantity(
        u.NUMBER,
        "prismatic_limit",
        0.85,
        (0.7, 0.9),
        "The C_P beyond which Holtrop follows his tangent",
        OFF,
        role=Role(absent=math.inf),
    )
    hull_limits: bool = entry(Switch(), True, "Bound Holtrop's formulas on broad, flat and bulbous hulls")
    parent_diameter: float = quantity(
        u.LENGTH,
        "parent_diameter",
        "0.875 m",
        (0.3, 1.8),
        "Propeller assumed for Michalski's parent hull; not used by the default",
    )
    calibrated: bool = entry(
        Switch(),
        False,
        "Whether the factors below were fitted to this ship, which narrows the spread. `calibrate` sets it",
        role=Role(varies=False),
    )
    calibration: Calibration | None = Field(default=None, description="Its basis, its error and its doubts")
    fuel_factor: float = quantity(u.NUMBER, "fuel_factor", 1, (0.3, 3), "On the engines' specific consumption")
    low_load_factor: float | None = quantity(
        u.NUMBER, "low_load_factor", None, (0.3, 3), "Also on that: in full at no load, fading to none at rated power"
    )
    torque_factor: float = quantity(
        u.NUMBER, "torque_factor", 1, (0.5, 2), "On the propeller's torque, for one that is not quite its series"
    )
    viscous_factor: float = quantity(
        u.NUMBER, "viscous_factor", 1, (0.05, 20), "On friction, form, correlation and the bottom's part"
    )
    wave_factor: float = quantity(u.NUMBER, "wave_factor", 1, (0, 20), "On the wave resistance")
    shallow_water_factor: float = quantity(
        u.NUMBER, "shallow_water_factor", 1, (0, 20), "On the viscous resistance that the bottom adds"
    )
    light_draught_factor: float | None = quantity(
        u.NUMBER,
        "light_draught_factor",
        None,
        (0.2, 3),
        "On all the hull's resistance: in full at no draught, fading to none at the design draught",
    )
    pusher_drag: float = quantity(
        u.NUMBER,
        "pusher_drag",
        PUSHER_DRAG,
        (0, 1),
        "A pusher's own drag coefficient, on its section; the default is fitted",
    )
    abreast_gain: float = quantity(
        u.NUMBER,
        "bottom_gain",
        BOTTOM_GAIN_OF_TWO_ABREAST,
        (0, 5),
        "What a convoy's second unit abreast adds to the bottom's part; the default is fitted",
    )
    wake_factor: float = quantity(u.NUMBER, "wake_factor", 1, (0, 10), "On the wake fraction")


class MeasuredInteraction(Section):
    """Full-scale w and t at one condition. They anchor Michalski's trend with depth."""

    wake_fraction: float = quantity(u.NUMBER, "anchor_wake", REQUIRED, (-0.3, 0.6), "Effective wake fraction")
    thrust_deduction: float = quantity(u.NUMBER, "anchor_deduction", REQUIRED, (0, 0.6), "Thrust deduction")
    speed: float = quantity(u.SPEED, "anchor_speed", REQUIRED, SPEEDS, "The speed at which they hold")
    draught: float | None = quantity(
        u.LENGTH, "anchor_draught", None, DRAUGHTS, "Their draught; needed with a depth", role=Role(absent=1.0)
    )
    depth: float | None = quantity(
        u.LENGTH, "anchor_depth", None, DEPTHS, "Their depth", DEEP, role=Role(absent=math.inf)
    )


class ResistancePoint(Section):
    """One point of a resistance curve."""

    speed: float = quantity(u.SPEED, None, REQUIRED, SPEEDS, "Speed", headings=("v",))
    resistance: float = quantity(u.FORCE, None, REQUIRED, (1e-3, 1e9), "Total resistance", headings=("r", "rt"))


class MeasuredResistance(Section):
    """The ship's total resistance in deep water."""

    draught: float = quantity(u.LENGTH, "curve_draught", REQUIRED, DRAUGHTS, "The draught at which it holds")
    curve: tuple[ResistancePoint, ...] = Field(description="Speed and resistance: a table")


class Measured(Section):
    """Measurements that take the place of regressions."""

    interaction: MeasuredInteraction | None = Field(None, description="Measured w and t")
    resistance: MeasuredResistance | None = Field(None, description="A measured resistance curve")
