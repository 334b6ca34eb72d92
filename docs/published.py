"""Published examples and measurements, for the tests and for validation.md."""

import math

from optiprop.models import Hull

KNOT = 1852 / 3600
# Neither of Holtrop's papers prints the viscosity; this older value reproduces both examples.
HOLTROP_WATER = {"density": 1025.0, "viscosity": 1.1883e-6}

# Holtrop & Mennen (1982), p. 170: one screw of 8 m at 25 kn. The paper lists lcb on L_pp; this is on L.
HOLTROP_1982 = Hull(
    205.0, 32.0, 10.0, 37500 / (205 * 32 * 10), midship_coefficient=0.98, waterplane_coefficient=0.75, lcb=-0.75,
    stern_shape=10.0, bulb_area=20.0, bulb_height=4.0, transom_area=16.0, appendage_area=50.0, appendage_factor=1.5,
)  # fmt: skip
HOLTROP_1982_KN = {"friction": 869.63, "appendage": 8.83, "wave": 557.11, "correlation": 221.98, "total": 1793.26}
HOLTROP_1982_FACTORS = {"wake_fraction": 0.2584, "thrust_deduction": 0.1747, "relative_rotative_efficiency": 0.9931}

# Holtrop (1984), pp. 275-276: two screws of 3.231 m, P/D 1.136, Ae/A0 0.763. Five blades are inferred.
HOLTROP_1984 = Hull(
    50.0, 12.0, 3.2, 900 / (50 * 12 * 3.2), trim=0.2, midship_coefficient=0.78, waterplane_coefficient=0.8, lcb=-4.5,
    entrance_angle=25.0, transom_area=10.0, appendage_area=50.0, appendage_factor=3.0,
)  # fmt: skip
HOLTROP_1984_PROPELLER = {"diameter": 3.231, "pitch_ratio": 1.136, "area_ratio": 0.763}
# kn; R_W, R_APP, R_TR, R and thrust in kN; rpm; P_D in kW; m4 cos(...); m3 Fn^d. The rpm at 33 kn is misprinted.
HOLTROP_1984_ROWS = (
    (25, 475, 21, 25, 662, 699, 259.3, 12670, 0.3279, -3.31),
    (27, 512, 24, 16, 715, 756, 275.7, 14707, 0.182, -3.0883),
    (29, 539, 28, 2, 756, 799, 291.1, 16617, 0.0409, -2.8962),
    (31, 564, 31, 0, 807, 853, 307.1, 18915, -0.0834, -2.7274),
    (33, 590, 35, 0, 864, 913, None, 21508, -0.1876, -2.578),
    (35, 618, 39, 0, 925, 978, 340.2, 24406, -0.273, -2.4453),
)

# Benedek (2008), table 1: the loaded Victory family, from scale 50 to scale 6.
VICTORY = {"length": 135.562, "wetted_surface": 3687.0, "diameter": 5.3, "density": 1000.0, "viscosity": 1.139e-6}
# kn; at scale 50 the thrust [N] and w, which are not printed but follow from the table; at scale 6 the
# thrust [N] by his method and as measured, and the speed of advance [m/s] by his method and as measured.
VICTORY_ROWS = (
    (14, 4.5767, 0.3946, 1920.2, 1932.9, 2.23, 2.18),
    (15, 5.2381, 0.4001, 2210.2, 2250.6, 2.38, 2.34),
    (16, 6.0564, 0.4018, 2586.2, 2633.0, 2.53, 2.52),
    (17, 7.2284, 0.4034, 3162.2, 3106.7, 2.68, 2.69),
)

# Lataire, Vantorre & Eloot (2009), "Systematic model tests on ship-bank interaction effects", Antwerp:
# a container ship's model at Flanders Hydraulics Research. Released by the authors as open data.
# The length is overall, and the width is the channel's section over its depth.
SQUAT_MODEL, SQUAT_DEPTH, SQUAT_WIDTH = Hull(4.332, 0.53, 0.18, 0.66), 0.243, 5.002
# Lateral position [m], speed [m/s], greatest sinkage [mm].
SQUAT_RUNS = (
    (-0.92, 0.458, 2.39),
    (0.0, 0.458, 2.9),
    (0.265, 0.458, 3.06),
    (0.49, 0.458, 3.25),
    (-0.92, 0.572, 4.49),
    (0.0, 0.572, 4.79),
    (0.265, 0.572, 5.42),
    (0.49, 0.572, 5.59),
    (-0.92, 0.687, 6.93),
    (0.0, 0.687, 7.74),
    (0.265, 0.687, 8.53),
    (0.49, 0.687, 9.58),
    (-0.92, 0.801, 10.78),
    (0.0, 0.801, 14.05),
    (0.265, 0.801, 16.06),
)

# Zentari (2023), dissertation, Duisburg-Essen: barges of 76.45 x 11.36 x 2.8 m, a pusher of 32 x 11 x 1.6 m, at 1:16.
# Second-hand: read from its figures by the project African-River-Corridors/open-vessel-concept-drawings.
CONVOY_SCALE, CONVOY_VISCOSITY, CONVOY_TANK_WIDTH = 16, 1.0309e-6, 15.8
# By barges abreast and in line: the model's length [m] and wetted surface [m2], and runs of h/T, m/s and 1000 C_T.
CONVOY_MODELS = {(1, 1): (6.778, 6.567), (1, 2): (11.556, 11.437), (2, 2): (11.556, 21.175)}
_CONDITIONS = ((math.inf, 0.556), (math.inf, 0.8329), (math.inf, 1.106), (2.0, 0.556), (1.5, 0.556), (1.2, 0.556))
CONVOY_RUNS = {
    formation: [(*condition, total) for condition, total in zip(_CONDITIONS, totals, strict=True)]
    for formation, totals in (
        ((1, 1), (5.960, 5.752, 5.801, 6.275, 7.094, 8.968)),
        ((1, 2), (4.436, 4.160, 4.234, 4.838, 5.388, 5.819)),
        ((2, 2), (3.879, 3.575, 3.612, 4.847, 6.016, 6.744)),
    )
}

# Elsherbiny et al. (2019), as in Tables 1 and 5 of Campbell, Terziev, Tezdogan and Incecik (2022): the KCS at 1:75.
KCS = {"length": 3.067, "beam": 0.429, "design_draught": 0.144, "block_coefficient": 0.651, "wetted_surface": 1.694}
KCS_TANK = {"depth": 0.32, "width": 4.6}
# The depth Froude number, and the resistance in N.
KCS_RUNS = ((0.302, 1.27), (0.4, 2.28), (0.46857, 3.02), (0.502, 3.42), (0.57, 4.47))
