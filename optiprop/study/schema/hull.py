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
    """The dimensions, form and weight of the hull. The ship floats on an even keel."""

    class_: str | None = entry(
        Choice(tuple(CLASSES), CLASS_ALIASES),
        None,
        "A Rijkswaterstaat (RWS) or CEMT class such as `M8` or `Va`, which fills in the main dimensions",
        alias="class",
        role=Role(varies=False),
    )
    type: str = entry(
        Choice(
            ("auto", "cargo", "tanker", "passenger", "pusher", "workboat"),
            (("tug", "workboat"), ("ferry", "passenger")),
        ),
        "auto",
        "The kind of ship, which decides which cautions apply. With `auto`, a large, full hull or a hull with a "
        "lightship weight counts as a cargo ship",
        role=Role(varies=False),
    )
    length: float = quantity(
        u.LENGTH,
        "length",
        REQUIRED,
        (1, 500),
        "Length of the hull on the waterline",
        role=Role(result="length_m", weighs=True),
    )
    beam: float | None = quantity(
        u.LENGTH,
        "beam",
        None,
        BEAMS,
        "Moulded beam of the hull. With `auto`, the beam follows from `hull.displacement`",
        AUTO,
        role=Role(result="beam_m", weighs=True),
    )
    design_draught: float = quantity(
        u.LENGTH,
        "design_draught",
        REQUIRED,
        DRAUGHTS,
        "Draught for which the hull is built, and at which its form coefficients hold. The draught sailed is "
        "`operation.draught`",
        role=Role(result="design_draught_m", weighs=True),
    )
    block_coefficient: float | None = quantity(
        u.NUMBER,
        "design_block",
        None,
        BLOCKS,
        "Block coefficient C_B at the design draught. With `auto`, it follows from `hull.displacement`",
        AUTO,
        role=Role(result="block_coefficient"),
    )
    displacement: float | None = quantity(
        u.MASS,
        "design_displacement",
        None,
        (1, 1e9),
        "Displacement at the design draught, which stays fixed when the dimensions vary. It may be a volume, such as "
        "`2600 m3`",
    )
    hydrostatics: tuple[HullRow, ...] | None = part(
        "The ship's own hydrostatic table, in place of the form coefficients", _instead_of("tonnage", "mesh")
    )
    tonnage: tuple[TonnageRow, ...] | None = part(
        "The ship's tonnage certificate, in place of the form coefficients: a table of deadweight by draught",
        _instead_of("hydrostatics", "mesh"),
    )
    mesh: MeshFile | None = part(
        "The hull's surface, in place of the form coefficients: an STL or OBJ file, or a table of offsets",
        _instead_of("hydrostatics", "tonnage"),
    )
    tabulated: Tabulated | None = part(
        "The ship for which the hydrostatic table, tonnage certificate or mesh holds", Role()
    )
    lightship: float | str | None = quantity(
        u.MASS,
        "lightship",
        None,
        (0, 1e9),
        "Weight of the empty ship, or `estimate`. The payload is the displacement less this weight. Without this "
        "input, there is no payload",
        keywords=("estimate",),
        role=Role(result="lightship_t"),
    )
    midship_coefficient: float | None = quantity(
        u.NUMBER,
        "design_midship",
        None,
        (0.4, 1),
        "Midship section coefficient C_M at the design draught. `auto` uses the HSVA formula",
        AUTO,
    )
    prismatic_coefficient: float | None = quantity(
        u.NUMBER,
        None,
        None,
        (0.3, 0.999),
        "Prismatic coefficient C_P at the design draught, in place of either the block or the midship coefficient",
    )
    waterplane_coefficient: float | None = quantity(
        u.NUMBER,
        "design_waterplane",
        None,
        (0.4, 0.999),
        "Waterplane area coefficient C_WP at the design draught. `auto` is (1 + 2 C_B)/3",
        AUTO,
    )
    lcb: float = quantity(
        u.PERCENT,
        "lcb",
        0,
        (-10, 10),
        "Longitudinal centre of buoyancy, forward of the middle of the hull, in per cent of the length",
    )
    stern_shape: float = quantity(
        u.NUMBER,
        "stern_shape",
        0,
        (-25, 10),
        "Shape of the afterbody, as Holtrop's C_stern: -25 for a pram, -10 for V-sections, 0 for normal sections, 10 "
        "for U-sections",
    )
    tunnel_stern: bool = entry(
        Switch(),
        False,
        "Whether the propellers work in tunnels. A tunnel stern allows a larger propeller, and costs some power",
    )
    tunnel_loss: float = quantity(
        u.NUMBER,
        "tunnel_loss",
        0.05,
        (0, 0.5),
        "Share by which a tunnel stern increases the power. The default is illustrative",
    )
    open_stern: bool = entry(
        Switch(),
        False,
        "Whether a single-screw ship takes Holtrop's wake fraction and thrust deduction for an open stern",
    )
    wetted_surface: float | None = quantity(
        u.AREA,
        "design_wetted_surface",
        None,
        (0.1, 1e5),
        "Wetted surface of the hull at the design draught. `auto` uses Holtrop's formula",
        AUTO,
    )
    entrance_angle: float | None = quantity(
        u.ANGLE,
        "entrance_angle",
        None,
        (1, 89),
        "Half angle of entrance of the waterline at the bow. `auto` uses Holtrop's formula",
        AUTO,
    )
    transom_area: float | None = quantity(
        u.AREA,
        "design_transom_area",
        None,
        (0, 3000),
        "Immersed area of the transom at the design draught. `auto` is 0.1 times beam times draught",
        AUTO,
        usual=(0, 999),
    )
    appendage_area: float | None = quantity(
        u.AREA,
        "appendage_area",
        None,
        (0, 1e4),
        "Wetted area of the appendages, such as rudders and shafts. `auto` is 5 % of the hull's wetted surface, and "
        "more for each shaft beyond two",
        AUTO,
        usual=(0, 999),
    )
    appendage_factor: float = quantity(
        u.NUMBER,
        "appendage_factor",
        2.5,
        (1, 10),
        "Form factor of the appendages, Holtrop's 1 + k2, which multiplies their friction",
    )
    bulb_area: float = quantity(
        u.AREA,
        "bulb_area",
        0,
        (0, 500),
        "Cross-section area of a bulbous bow at the stem. 0 means no bulb",
        role=Role(needs=("hull.bulb_height",)),
    )
    bulb_height: float = quantity(
        u.LENGTH, "stated_bulb_height", 0, (0, 30), "Height above the keel of the centre of the bulb's cross-section"
    )
    thruster_diameter: float = quantity(
        u.LENGTH,
        "thruster_diameter",
        0,
        (0, 10),
        "Diameter of the tunnel of a bow thruster, whose opening adds resistance. 0 means no tunnel",
    )
    thruster_coefficient: float = quantity(
        u.NUMBER,
        "thruster_coefficient",
        0.0075,
        (0, 0.05),
        "Resistance coefficient of the bow thruster's tunnel, Holtrop's C_BTO. The default is the middle of his range",
    )
    roughness: float = quantity(
        u.LENGTH,
        "roughness",
        "150 um",
        (0, 0.02),
        "Roughness of the hull's surface. Only roughness above the default adds resistance",
    )
    windage_area: float | None = quantity(
        u.AREA,
        "windage_area",
        None,
        (0.1, 1e4),
        "Frontal area above the water, including cargo and barges. A study with a `wind` needs it",
        usual=(0, 999),
    )
    wind_coefficient: float = quantity(
        u.NUMBER,
        "wind_coefficient",
        0.65,
        (0.05, 3),
        "Drag coefficient of the windage area. Blendermann gives 0.65 for cargo ships, 0.55 with containers and 0.9 "
        "for tankers",
    )
