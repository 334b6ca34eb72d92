"""Step 3, the plant: the pitch, blade area and gear that each design is built with. `matching` chooses it."""

from dataclasses import dataclass
from typing import NamedTuple

from optiprop.compiled.engine import Array, Values
from optiprop.voyage.points import Points

# The fields that a study may leave to `auto`. Each is also the name of a result.
PLANT_FIELDS = ("pitch_ratio", "area_ratio", "gear_ratio")


class FullPower(NamedTuple):
    """What a propeller does when it absorbs rated power at the design point, whatever the gear."""

    revolutions: Array
    required_area_ratio: Array


@dataclass(frozen=True)
class Plant:
    """A propeller and its gear, as [*designs].

    Attributes
    ----------
    gear_ratio : array, optional
        None if the study gives no engine speed, or while the gear waits for the speeds to be known.
    full_power : FullPower, optional
        None unless the plant is matched at a design point.
    """

    pitch_ratio: Array
    area_ratio: Array
    gear_ratio: Array | None = None
    full_power: FullPower | None = None

    @property
    def fields(self) -> dict[str, Array]:
        fields = {"pitch_ratio": self.pitch_ratio, "area_ratio": self.area_ratio}
        if self.gear_ratio is not None:
            fields["gear_ratio"] = self.gear_ratio
        if self.full_power is not None:
            fields["match_revolutions"], fields["match_area_ratio"] = self.full_power
        return fields


@dataclass(frozen=True)
class Ship:
    """Operating points with a plant fitted: what the solvers for speed work on."""

    points: Points
    plant: Plant

    @classmethod
    def fitted(cls, points: Points, plant: Plant) -> "Ship":
        # What the study states is in the points already, and putting it in again would drop their kept fields.
        chosen = {name: values for name, values in plant.fields.items() if name not in points.model.stated}
        return cls(points.with_(**chosen), plant)

    def at(self, points: Points) -> "Ship":
        """The same plant in other points, which are derived from this ship's."""
        return Ship(points, self.plant)

    def with_(self, **inputs: Values) -> "Ship":
        return self.at(self.points.with_(**inputs))

    def with_widest_blades_on_offer(self) -> "Ship":
        """For solvers that run before an `auto` area is settled: the area will follow, as far as the series goes."""
        model = self.points.model
        is_open = model.auto.area and model.config.limits_cavitation
        return self.with_(available_area_ratio=self.points["series_max_area"]) if is_open else self
