"""What a hull must tell at any draught, and the two ways of knowing it: from coefficients, or from a table."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from optiprop.compiled.stages import stage
from optiprop.physics.hull import hull_curves, hull_form, hull_limits
from optiprop.physics.resistance import holtrop
from optiprop.powering.configuration import Configuration
from optiprop.powering.kernels.margins import outside_range
from optiprop.powering.submodel import NOTHING, Citation, Submodel, above, join, over, renamed, times

_AT_DESIGN_DRAUGHT = {name: f"design_{name}" for name in ("draught", "block", "midship", "waterplane")}
_ESTIMATED_MIDSHIP = stage(hull_form.estimate_midship, "design_midship", block="design_block")


@dataclass(frozen=True)
class HullForm(ABC):
    """The contract of a hull. Each method gives the stages that write the fields that it names.

    `given` are the fields that the study states. What a form does not know is estimated here.
    """

    config: Configuration
    given: frozenset[str]

    @abstractmethod
    def design(self) -> Submodel:
        """`design_block`, `design_midship` and `design_waterplane`."""

    @abstractmethod
    def fullness(self) -> Submodel:
        """`block` and `waterplane` at the `draught`. The volume follows from the first."""

    @abstractmethod
    def draught_at(self, mass: str) -> Submodel:
        """The inverse: the `empty_draught` at which the hull displaces this field's mass."""

    def midship(self) -> Submodel:
        if not self.config.hull_limits:
            return join(stage(hull_form.walled_midship, "midship"))
        return join(stage(hull_form.walled_midship, "walled_midship"), stage(hull_limits.midship, "midship"))

    def _holtrop_surface(self, field: str, prefix: str = "") -> Submodel:
        form = {name: prefix + name for name in _AT_DESIGN_DRAUGHT}
        if not self.config.hull_limits:
            return join(stage(holtrop.wetted_surface, field, **form))
        unlimited = f"holtrop_{prefix}surface"
        return join(
            stage(holtrop.wetted_surface, unlimited, **form),
            stage(hull_limits.wetted_surface, field, holtrop_surface=unlimited, waterplane=form["waterplane"]),
        )

    def wetted_surface(self) -> Submodel:
        if "design_wetted_surface" not in self.given:
            return self._holtrop_surface("wetted_surface")
        return join(
            self._holtrop_surface("estimated_surface"),
            self._holtrop_surface("estimated_design_surface", "design_"),
            over("surface_factor", "design_wetted_surface", "estimated_design_surface"),
            times("wetted_surface", "estimated_surface", "surface_factor"),
        )

    def transom_area(self) -> Submodel:
        return join(
            over("transom_breadth", "design_transom_area", "design_draught")
            if "design_transom_area" in self.given
            else times("transom_breadth", "beam", 0.1),
            times("transom_area", "transom_breadth", "draught"),
        )

    def ends(self) -> Submodel:
        """`lcb` and `entrance_angle`, where they change with the draught."""
        return NOTHING

    def validity(self) -> Submodel:
        """The flag for a draught that the form knows nothing of."""
        return NOTHING

    def at_draught(self) -> Submodel:
        return join(self.fullness(), self.midship(), self.ends())


class FormByCoefficients(HullForm):
    def design(self) -> Submodel:
        return join(
            stage(hull_form.factor_at_displacement, "design_block", other="beam"),
            stage(hull_form.factor_at_displacement, "beam", other="design_block"),
            _ESTIMATED_MIDSHIP,
            stage(hull_form.estimate_waterplane, "design_waterplane", block="design_block"),
        )

    def fullness(self) -> Submodel:
        return join(stage(hull_form.block_and_waterplane, "block waterplane"))

    def draught_at(self, mass: str) -> Submodel:
        return join(stage(hull_form.draught_at_mass, "empty_draught", mass=mass))


class FormByTable(HullForm):
    def design(self) -> Submodel:
        has_midship = "midship_curve" in self.given
        return renamed(join(self.fullness(), self.midship() if has_midship else _ESTIMATED_MIDSHIP), _AT_DESIGN_DRAUGHT)

    def fullness(self) -> Submodel:
        return join(stage(hull_curves.block_and_waterplane, "block waterplane"))

    def draught_at(self, mass: str) -> Submodel:
        return join(stage(hull_curves.draught_at_mass, "empty_draught", mass=mass))

    def midship(self) -> Submodel:
        return join(stage(hull_curves.midship, "midship")) if "midship_curve" in self.given else super().midship()

    def wetted_surface(self) -> Submodel:
        if "side_curve" not in self.given:
            return super().wetted_surface()
        return join(stage(hull_curves.wetted_surface, "wetted_surface"))

    def transom_area(self) -> Submodel:
        if "transom_curve" not in self.given:
            return super().transom_area()
        return join(stage(hull_curves.transom_area, "transom_area"))

    def ends(self) -> Submodel:
        return join(
            stage(hull_curves.held, "lcb", curve="lcb_curve") if "lcb_curve" in self.given else NOTHING,
            stage(hull_curves.entrance_angle, "entrance_angle") if "entrance_curve" in self.given else NOTHING,
        )

    def validity(self) -> Submodel:
        return join(
            stage(outside_range, "off_hull_table", value="draught", low="hull_table_start", high="hull_table_end"),
            above(
                "hull_table_range",
                "off_hull_table",
                1e-3,
                "the draught is outside the hull's table, which is extrapolated",
            ),
            Citation("Hull form", "", "The ship's own hydrostatics, tonnage certificate or mesh"),
        )


def hull_form_of(config: Configuration, given: frozenset[str]) -> HullForm:
    return (FormByTable if "volume_curve" in given else FormByCoefficients)(config, given)
