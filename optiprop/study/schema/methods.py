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
    """The record of a calibration: its measurements and its accuracy. `optiprop calibrate` writes it."""

    basis: str = entry(Text(), "measurements", "The measurements that the calibration used, in words")
    error: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (0, 10),
        "Root-mean-square error of fuel or power, on measurements that were left out of the fit",
        role=Role(varies=False),
    )
    band: float = quantity(
        u.NUMBER,
        None,
        "9 %",
        (0, 0.8),
        "Relative error, to either side, within which nine in ten calibrated predictions lie",
        role=Role(varies=False),
    )
    speeds: tuple[float, ...] | None = entry(
        _range(u.SPEED), None, "Lowest and highest speed in the calibration's measurements"
    )
    draughts: tuple[float, ...] | None = entry(
        _range(u.LENGTH), None, "Least and greatest draught in the calibration's measurements"
    )
    propeller_rpms: tuple[float, ...] | None = entry(
        _range(u.REVOLUTIONS), None, "Lowest and highest propeller speed in the calibration's measurements"
    )
    least_depth_ratio: float = quantity(
        u.NUMBER,
        None,
        1,
        (0, 10),
        "Least ratio of water depth to draught in the calibration's measurements",
        role=Role(varies=False),
    )
    doubts: tuple[str, ...] | None = entry(
        Several(Text(), 20), None, "Doubts about the calibration, as sentences. Every report repeats them as cautions"
    )


class Models(Section):
    """The methods of calculation, and correction factors for them."""

    resistance: str = entry(
        Choice(tuple(RESISTANCE), (("holtrop", "holtrop-1984"),)),
        "holtrop-1984",
        "Method for the resistance in deep water. `howe` is for pushed barges, and already includes the depth and "
        "width of the waterway",
    )
    shallow_water: str = entry(
        Choice(tuple(SHALLOW_WATER), (("default", "raven-karpov"),)),
        "raven-karpov",
        "Method that corrects the deep-water resistance for the water depth",
    )
    interaction: str = entry(
        Choice(tuple(INTERACTION)), "michalski-anchored", "Method for the wake fraction and the thrust deduction"
    )
    squat: str = entry(
        Choice(tuple(SQUAT)),
        "auto",
        "Method for the squat. `auto` is ICORELS. Where a width is given, `auto` takes the larger of ICORELS and "
        "Römisch",
    )
    consumption: str = entry(
        Choice(("speed-and-load", "load")),
        "speed-and-load",
        "What the specific fuel consumption depends on. The engine speed counts only where it is known",
    )
    weights: str = entry(
        Choice(("hekkenberg", "van-dorsser")),
        "hekkenberg",
        "Method for `hull.lightship: estimate`. With `hekkenberg`, a stated lightship weight also scales when "
        "variables change the hull or the engines. With `van-dorsser`, a stated weight stays constant",
    )
    ventilation: bool = entry(
        Switch(), True, "Whether an open propeller loses thrust when it is near the water surface"
    )
    shaft_drag: bool = entry(
        Switch(), True, "Whether each propeller shaft beyond two adds appendage area, and so resistance"
    )
    return_current: bool = entry(Switch(), True, "Whether the return current in a narrow channel adds resistance")
    scale_correction: bool = entry(
        Switch(), True, "Whether a B-series propeller gets the ITTC-78 correction from model scale to full scale"
    )
    length_to_draught_limit: float | None = quantity(
        u.NUMBER,
        "length_to_draught_limit",
        40,
        (5, 1000),
        "Greatest ratio of length to draught that Holtrop's wave resistance uses. A greater ratio is limited to this "
        "value",
        OFF,
        role=Role(absent=math.inf),
    )
    prismatic_limit: float | None = quantity(
        u.NUMBER,
        "prismatic_limit",
        0.85,
        (0.7, 0.9),
        "Above this prismatic coefficient, Holtrop's formulas are extended linearly",
        OFF,
        role=Role(absent=math.inf),
    )
    hull_limits: bool = entry(
        Switch(),
        True,
        "Whether Holtrop's formulas are limited for very broad hulls, very flat hulls and large bulbs, which lie "
        "beyond his data",
    )
    parent_diameter: float = quantity(
        u.LENGTH,
        "parent_diameter",
        "0.875 m",
        (0.3, 1.8),
        "Propeller diameter that is assumed for Michalski's parent hull. The default method for the wake does not "
        "use it",
    )
    calibrated: bool = entry(
        Switch(),
        False,
        "Whether the correction factors were fitted to this ship, which narrows the uncertainty band. `optiprop "
        "calibrate` sets this input",
        role=Role(varies=False),
    )
    calibration: Calibration | None = Field(
        default=None, description="The record of a calibration: its measurements, its error and any doubts"
    )
    fuel_factor: float = quantity(
        u.NUMBER, "fuel_factor", 1, (0.3, 3), "Correction factor on the specific fuel consumption of the engines"
    )
    low_load_factor: float | None = quantity(
        u.NUMBER,
        "low_load_factor",
        None,
        (0.3, 3),
        "Further correction factor on the specific fuel consumption at low load. It applies in full at no load, and "
        "has no effect at rated power",
    )
    torque_factor: float = quantity(
        u.NUMBER,
        "torque_factor",
        1,
        (0.5, 2),
        "Correction factor on the propeller's torque, for a propeller that differs from its series",
    )
    viscous_factor: float = quantity(
        u.NUMBER,
        "viscous_factor",
        1,
        (0.05, 20),
        "Correction factor on the viscous resistance: friction, form, correlation allowance and shallow-water "
        "viscous resistance",
    )
    wave_factor: float = quantity(u.NUMBER, "wave_factor", 1, (0, 20), "Correction factor on the wave resistance")
    shallow_water_factor: float = quantity(
        u.NUMBER, "shallow_water_factor", 1, (0, 20), "Correction factor on the shallow-water viscous resistance"
    )
    light_draught_factor: float | None = quantity(
        u.NUMBER,
        "light_draught_factor",
        None,
        (0.2, 3),
        "Correction factor on the whole resistance of the hull at light draught. It applies in full at zero draught, "
        "and has no effect at the design draught",
    )
    pusher_drag: float = quantity(
        u.NUMBER,
        "pusher_drag",
        PUSHER_DRAG,
        (0, 1),
        "Drag coefficient of a pusher behind its barges, on the pusher's cross-section. The default is fitted to "
        "model tests",
    )
    abreast_gain: float = quantity(
        u.NUMBER,
        "bottom_gain",
        BOTTOM_GAIN_OF_TWO_ABREAST,
        (0, 5),
        "Share by which a second unit abreast increases a convoy's shallow-water viscous resistance. The default is "
        "fitted to model tests",
    )
    wake_factor: float = quantity(u.NUMBER, "wake_factor", 1, (0, 10), "Correction factor on the wake fraction")


class MeasuredInteraction(Section):
    """The ship's wake fraction and thrust deduction in one condition. Michalski's trend extends them to others."""

    wake_fraction: float = quantity(
        u.NUMBER, "anchor_wake", REQUIRED, (-0.3, 0.6), "Measured effective wake fraction w, at full scale"
    )
    thrust_deduction: float = quantity(
        u.NUMBER, "anchor_deduction", REQUIRED, (0, 0.6), "Measured thrust deduction fraction t, at full scale"
    )
    speed: float = quantity(
        u.SPEED,
        "anchor_speed",
        REQUIRED,
        SPEEDS,
        "Ship speed at which the measured wake fraction and thrust deduction hold",
    )
    draught: float | None = quantity(
        u.LENGTH,
        "anchor_draught",
        None,
        DRAUGHTS,
        "Draught at which the measured wake fraction and thrust deduction hold. It is needed if a depth is given",
        role=Role(absent=1.0),
    )
    depth: float | None = quantity(
        u.LENGTH,
        "anchor_depth",
        None,
        DEPTHS,
        "Water depth at which the measured wake fraction and thrust deduction hold",
        DEEP,
        role=Role(absent=math.inf),
    )


class ResistancePoint(Section):
    """One point of a resistance curve."""

    speed: float = quantity(u.SPEED, None, REQUIRED, SPEEDS, "Speed of the ship through the water", headings=("v",))
    resistance: float = quantity(
        u.FORCE,
        None,
        REQUIRED,
        (1e-3, 1e9),
        "Total resistance of the ship in deep water at this speed",
        headings=("r", "rt"),
    )


class MeasuredResistance(Section):
    """The ship's total resistance in deep water."""

    draught: float = quantity(
        u.LENGTH, "curve_draught", REQUIRED, DRAUGHTS, "Draught at which the measured resistance curve holds"
    )
    curve: tuple[ResistancePoint, ...] = Field(
        description="A table of the ship's total resistance in deep water, by speed"
    )


class Measured(Section):
    """Measurements that take the place of the empirical formulas."""

    interaction: MeasuredInteraction | None = Field(
        None, description="The ship's measured wake fraction and thrust deduction in one condition"
    )
    resistance: MeasuredResistance | None = Field(
        None, description="The ship's measured resistance curve in deep water"
    )
