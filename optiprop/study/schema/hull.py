"""The `hull` section."""

from optiprop.reading import units as u
from optiprop.reading.entries import REQUIRED, Choice, Section, Switch, entry, part, quantity
from optiprop.study.hull_classes import CLASS_ALIASES, CLASSES
from optiprop.study.schema.hull_tables import HullRow, MeshFile, Tabulated, TonnageRow
from optiprop.study.schema.ranges import AUTO, BEAMS, BLOCKS, DRAUGHTS
from optiprop.study.schema.role import Role


def _instead_of(*others: str) -> Role:
    return Role(displaces=tuple(f"hull.{key}" for key in others))


class Hull(Section):
    """The hull, on an even keel."""

    class_: str | None = entry(
        Choice(tuple(CLASSES), CLASS_ALIASES),
        None,
        "An RWS or CEMT class, which fills in the main dimensions",
        alias="class",
        role=Role(varies=False),
    )
    type: str = entry(
        Choice(
            ("auto", "cargo", "tanker", "passenger", "pusher", "workboat"),
            (("tug", "workboat"), ("ferry", "passenger")),
        ),
        "auto",
        "It decides which cautions apply. `auto` takes a large, full hull or a lightship weight for cargo",
        role=Role(varies=False),
    )
    length: float = quantity(
        u.LENGTH, "length", REQUIRED, (1, 500), "Length on the waterline", role=Role(result="length_m", weighs=True)
    )
    beam: float | None = quantity(
        u.LENGTH,
        "beam",
        None,
        BEAMS,
        "Moulded beam; `auto` follows from `displacement`",
        AUTO,
        role=Role(result="beam_m", weighs=True),
    )
    design_draught: float = quantity(
        u.LENGTH,
        "design_draught",
        REQUIRED,
        DRAUGHTS,
        "The draught at which the form coefficients hold",
        role=Role(result="design_draught_m", weighs=True),
    )
    block_coefficient: float | None = quantity(
        u.NUMBER,
        "design_block",
        None,
        BLOCKS,
        "At the design draught; `auto` follows from `displacement`",
        AUTO,
        role=Role(result="block_coefficient"),
    )
    displacement: float | None = quantity(
        u.MASS,
        "design_displacement",
        None,
        (1, 1e9),
        "A fixed displacement at the design draught; or a volume, such as `2600 m3`",
    )
    hydrostatics: tuple[HullRow, ...] | None = part(
        "The ship's own hydrostatic table, in place of the form coefficients", _instead_of("tonnage", "mesh")
    )
    tonnage: tuple[TonnageRow, ...] | None = part("Or its tonnage certificate", _instead_of("hydrostatics", "mesh"))
    mesh: MeshFile | None = part("Or its surface", _instead_of("hydrostatics", "tonnage"))
    tabulated: Tabulated | None = part("The ship for which those hold", Role())
    lightship: float | str | None = quantity(
        u.MASS,
        "lightship",
        None,
        (0, 1e9),
        "Lightship weight, or `estimate`. Without it there is no payload",
        keywords=("estimate",),
        role=Role(result="lightship_t"),
    )
    midship_coefficient: float | None = quantity(
        u.NUMBER, "design_midship", None, (0.4, 1), "At the design draught; `auto` is the HSVA formula", AUTO
    )
    prismatic_coefficient: float | None = quantity(
        u.NUMBER, None, None, (0.3, 0.999), "In place of the block or of the midship coefficient"
    )
    waterplane_coefficient: float | None = quantity(
        u.NUMBER, "design_waterplane", None, (0.4, 0.999), "At the design draught; `auto` is (1 + 2 C_B)/3", AUTO
    )
    lcb: float = quantity(
        u.PERCENT, "lcb", 0, (-10, 10), "Centre of buoyancy forward of the middle, in per cent of the length"
    )
    stern_shape: float = quantity(
        u.NUMBER, "stern_shape", 0, (-25, 10), "Holtrop's C_stern: -25 pram, -10 V-sections, 0 normal, 10 U-sections"
    )
    tunnel_stern: bool = entry(Switch(), False, "A tunnel stern, which allows a larger propeller")
    tunnel_loss: float = quantity(
        u.NUMBER,
        "tunnel_loss",
        0.05,
        (0, 0.5),
        "The share of power that a tunnel stern costs; the default is illustrative",
    )
    open_stern: bool = entry(Switch(), False, "Take Holtrop's open-stern w and t for a single screw")
    wetted_surface: float | None = quantity(
        u.AREA, "design_wetted_surface", None, (0.1, 1e5), "At the design draught; `auto` is Holtrop's", AUTO
    )
    entrance_angle: float | None = quantity(
        u.ANGLE, "entrance_angle", None, (1, 89), "Half angle of entrance; `auto` is Holtrop's", AUTO
    )
    transom_area: float | None = quantity(
        u.AREA,
        "design_transom_area",
        None,
        (0, 3000),
        "Immersed at the design draught; `auto` is 0.1 B T",
        AUTO,
        usual=(0, 999),
    )
    appendage_area: float | None = quantity(
        u.AREA,
        "appendage_area",
        None,
        (0, 1e4),
        "Wetted; `auto` is 5 % of the hull's, and more for each shaft beyond two",
        AUTO,
        usual=(0, 999),
    )
    appendage_factor: float = quantity(u.NUMBER, "appendage_factor", 2.5, (1, 10), "Holtrop's 1 + k2")
    bulb_area: float = quantity(
        u.AREA, "bulb_area", 0, (0, 500), "Section of a bulb at the stem", role=Role(needs=("hull.bulb_height",))
    )
    bulb_height: float = quantity(
        u.LENGTH, "stated_bulb_height", 0, (0, 30), "Height of that section's centre above the keel"
    )
    thruster_diameter: float = quantity(u.LENGTH, "thruster_diameter", 0, (0, 10), "Diameter of a bow-thruster tunnel")
    thruster_coefficient: float = quantity(
        u.NUMBER, "thruster_coefficient", 0.0075, (0, 0.05), "Holtrop's C_BTO; the default is the middle of his range"
    )
    roughness: float = quantity(
        u.LENGTH, "roughness", "150 um", (0, 0.02), "Hull roughness; only what exceeds the default adds resistance"
    )
    windage_area: float | None = quantity(
        u.AREA,
        "windage_area",
        None,
        (0.1, 1e4),
        "Frontal area above the water, with cargo and barges; for `wind`",
        usual=(0, 999),
    )
    wind_coefficient: float = quantity(
        u.NUMBER,
        "wind_coefficient",
        0.65,
        (0.05, 3),
        "Its drag coefficient. Blendermann has 0.65 for cargo ships, 0.55 with containers and 0.9 for tankers",
    )
