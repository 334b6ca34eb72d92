"""A ship's own hull. Expected values are closed forms: of a raked barge, and of Wigley's hull."""

import json
import math

import numpy as np
import pytest
from pytest import approx
from support import DATA, cli, problems

import optiprop

HULLS = DATA / "hulls"
SHIP = {"propeller": {"diameter": 1.4}, "operation": {"speed": "11 km/h", "draught": 2.0}, "waterway": {"depth": 6}}
SIZE = {"length": 74.75, "beam": 11.4, "design_draught": 3.5}
FRESH = {"water.density": 1000}


def volume(t):
    """The barge has a flat bottom of 62.5 by 11.4 m, and rakes of 1 in 1 aft and 2.5 in 1 forward."""
    return 11.4 * (62.5 * t + 1.75 * t**2)


def waterplane(t):
    return 11.4 * (62.5 + 3.5 * t)


def surface(t):
    return 11.4 * (62.5 + (math.hypot(1, 1) + math.hypot(1, 2.5)) * t) + 2 * volume(t) / 11.4


def centre(t):
    return 11.4 * (62.5 * t * 35.25 + t**2 / 2 * (4 - t / 3) + 1.25 * t**2 * (66.5 + 2.5 * t / 3)) / volume(t)


def barge():
    lines = [line.split() for line in (HULLS / "barge.obj").read_text().splitlines()]
    points = np.array([own[1:] for own in lines if own[0] == "v"], float)
    quads = np.array([own[1:] for own in lines if own[0] == "f"], int) - 1
    return points[np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])]


def stl(triangles):
    facets = ("facet normal 0 0 0\n" + "".join(f"vertex {x} {y} {z}\n" for x, y, z in own) for own in triangles)
    return f"solid hull\n{''.join(facets)}endsolid\n".encode()


def shown(path, *arguments):
    result = cli("hull", path, "--json", *arguments)
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def study(**hull):
    return optiprop.load_study(SHIP | {"hull": hull}, FRESH)


def notices(**hull):
    return " ".join(study(**hull).notices)


@pytest.mark.parametrize("name", ["barge.obj", "barge_mm_binary.stl"])
@pytest.mark.parametrize("draught", [0.6, 2.0, 3.5])
def test_the_barge_meets_its_closed_forms(name, draught):
    found = shown(HULLS / name, "--draught", draught)
    assert found["volume_m3"] == approx(volume(draught), rel=1e-6)
    assert found["wetted_surface_m2"] == approx(surface(draught), rel=1e-6)
    assert found["waterplane_area_m2"] == approx(waterplane(draught), rel=1e-6)
    assert found["midship_area_m2"] == approx(11.4 * draught, rel=1e-6)
    assert found["lcb_x_m"] == approx(centre(draught), rel=1e-6)
    assert found["entrance_angle_deg"] == approx(math.degrees(math.atan(1 / 2.5)))
    assert found["transom_area_m2"] == approx(0, abs=1e-6)


def test_offsets_meet_wigleys_closed_forms():
    found = shown(HULLS / "wigley_offsets.csv", "--draught", 6.25)
    assert found["volume_m3"] == approx(4 / 9 * 6250, rel=1e-3)
    assert found["waterplane_area_m2"] == approx(2 / 3 * 1000, rel=1e-3)
    assert found["wetted_surface_m2"] == approx(1487.91, rel=1e-3)  # by quadrature
    # Its waterline reaches a quarter of the beam at L / 2 (1 - sqrt(1 / 2)) from the stem.
    assert found["entrance_angle_deg"] == approx(math.degrees(math.atan(2.5 / (50 - 50 * 0.5**0.5))), rel=0.01)


def _half(triangles):
    return np.where([False, True, False], np.maximum(triangles, 0), triangles)


@pytest.mark.parametrize(
    "mangle",
    [
        lambda own: own[:, ::-1],
        lambda own: np.where((np.arange(12) % 3 == 0)[:, None, None], own[:, ::-1], own),
        lambda own: own[(own[..., 2] < 4).any(1)],
        lambda own: np.concatenate([own, own[:, ::-1]]),
        lambda own: own + np.array([-38, 20, -3.5]),
        lambda own: own / 0.3048,
        _half,
        lambda own: _half(own)[_half(own)[..., 1].any(1)] * [1, -1, 1],
        lambda own: own[..., [0, 2, 1]],
        lambda own: own[..., [1, 0, 2]],
    ],
    ids=["inside out", "mixed", "no deck", "twice", "moved", "feet", "half", "open half", "y up", "y forward"],
)
def test_a_mesh_gives_the_same_hull_however_it_was_exported(mangle):
    found = optiprop.evaluate(study(mesh=stl(mangle(barge())), **SIZE))
    assert found["displacement_t"] == approx(volume(2), rel=1e-5)
    assert found["brake_power_kw"] == approx(optiprop.evaluate(study(mesh=stl(barge()), **SIZE))["brake_power_kw"])


@pytest.mark.parametrize("is_open", [False, True])
def test_a_transom_is_measured_whether_it_is_meshed_or_not(is_open, tmp_path):
    cut = np.where([True, False, False], np.maximum(barge(), 4), barge())
    (tmp_path / "cut.stl").write_bytes(stl(cut[(cut[..., 0] > 4).any(1)] if is_open else cut))
    found = shown(tmp_path / "cut.stl", "--draught", 2)
    assert found["transom_area_m2"] == approx(2 * 11.4)
    assert found["wetted_surface_m2"] == approx(surface(2) - 11.4 * 2 * (2**0.5 - 1) - 4)


def test_a_mesh_that_cannot_be_trusted_is_refused():
    holed = {"mesh": stl(barge()[1:]), "design_draught": 3}
    assert "is open to the water" in problems(SHIP | {"hull": holed})
    assert "leaves doubt" in problems(SHIP | {"hull": holed | {"mesh": stl(100 * barge())}})
    assert "does not match a ship of 74.75 m" in problems(SHIP | {"hull": SIZE | {"mesh": stl(barge() / 20)}})
    assert "cut short" in problems(SHIP | {"hull": SIZE | {"mesh": stl(barge())[:-90]}})
    model = study(mesh={"file": stl(barge() / 20), "scale": 20}, **SIZE)
    assert optiprop.evaluate(model)["displacement_t"] == approx(volume(2), rel=1e-5)


DRAUGHTS = (0.5, 1.0, 1.5, 2.5, 3.0, 3.5)


def _rows(form):
    return "".join(
        form.format(t=t, v=volume(t), d=1.025 * volume(t), a=waterplane(t), s=surface(t), x=centre(t)) + "\n"
        for t in DRAUGHTS
    )


def _across(label, value, gap):
    return gap.join([label, *(f"{value(t):.2f}" for t in DRAUGHTS)]) + "\n"


LAYOUTS = {
    "FREE!ship": "Project: barge\n\n\nDraft Trim Volume Displ. LCB Cb Aw S\nm m m^3 tonnes m [-] m^2 m^2\n"
    + _rows("{t:.3f} 0.000 {v:.3f} {d:.3f} {x:.3f} 0.9000 {a:.3f} {s:.3f}").replace(".", ","),
    "NAPA": "T,TK,VOLMLD,DISPSW,LCB,WLA\nm,m,m3,t,m,m2\n" + _rows("{t},{t}13,{v:.1f},{d:.1f},{x:.2f},{a:.1f}"),
    "GHS": "Hydrostatic Properties\nDepth Displ LCB WPA\n(m) (MT) (m) (m2)\n" + _rows("{t} {v:.2f} {x:.3f}f {a:.1f}"),
    "IMO": "TKC [m];DISV [m3];DISM [t];XB [m]\n" + _rows("{t};{v:.1f};{d:.1f};{x:.2f}"),
} | {
    f"Maxsurf{gap!r}": _across("Draft Amidships m", float, gap)
    + _across("Displacement t", volume, gap)
    + _across("Draft at FP m", float, gap)
    + _across("Wetted Area m²", surface, gap)
    + _across("Max Sect. area coeff. (Cm)", lambda t: 1, gap)
    + _across("LCB from zero pt. (+ve fwd) m", centre, gap)
    for gap in "\t "
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_of_a_hydrostatic_table_gives_the_barge_between_its_rows(layout, tmp_path):
    (tmp_path / "table.txt").write_text(LAYOUTS[layout], encoding="utf-8")
    found = shown(tmp_path / "table.txt", "--draught=2", "--length=76.5", "--beam=11.4", "--set=water.density=1000")
    assert found["volume_m3"] == approx(volume(2), rel=3e-4)
    assert found["waterplane_area_m2"] == approx(waterplane(2), rel=2e-3)
    assert found["lcb_m"] == approx(centre(2) - 76.5 / 2, abs=0.01)
    assert found.get("wetted_surface_m2", surface(2)) == approx(surface(2), rel=1e-3)
    ship = study(hydrostatics=str(tmp_path / "table.txt"), **SIZE)
    assert optiprop.evaluate(ship)["displacement_t"] == approx(volume(2), rel=3e-4)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("draught;volume\n1;730\n2;700\n", "is not above that at 1 m"),
        ("draught;volume;trim\n1;730;0\n2;1500;0.5\n", "several trims"),
        ("draught;volume\n1;730\n1;760\n2;1500\n", "a second volume"),
        ("draught;volume [ft3]\n1;730\n2;1500\n", "block coefficient of 0.02"),
        ("draught;volume\n1;730\n", "two or more"),
    ],
)
def test_a_table_that_cannot_be_the_hulls_is_refused(table, words):
    assert words in problems(SHIP | {"hull": SIZE | {"hydrostatics": table.encode()}})


def test_what_a_table_lacks_or_doubts_is_said():
    rows = [{"draught": t, "displacement": f"{volume(t):.1f} t", "waterplane_area": 600} for t in (1.0, 3.0)]
    said = notices(hydrostatics=rows, block_coefficient=0.8, **SIZE)
    for words in (
        "no wetted_surface, lcb",
        "for sea water",
        "does not fit its waterplane",
        "extrapolated",
        "is ignored",
    ):
        assert words in said
    salt = study(hydrostatics=rows, tabulated={"density": 1025}, **SIZE)
    assert optiprop.evaluate(salt, {"operation.draught": 3})["displacement_t"] == approx(volume(3) / 1.025, rel=1e-4)
    assert "hull_table_range" in optiprop.evaluate(salt, {"operation.draught": 3.2})["warnings"]
    assert "hull_table_range" not in optiprop.evaluate(salt)["warnings"]


@pytest.mark.parametrize("lightship", [None, "434.7 t"])
def test_a_certificate_counts_from_the_light_waterline(lightship):
    ship = study(tonnage=str(HULLS / "barge_tonnage.csv"), lightship=lightship, length=74.75, beam=11.4)
    payloads = optiprop.Evaluator(ship).evaluate({"operation.draught": [0.6, 2.0, 3.5]})["payload_t"]
    assert list(payloads) == approx([volume(t) - volume(0.6) for t in (0.6, 2, 3.5)], abs=0.5)
    assert optiprop.evaluate(ship)["lightship_t"] == approx(volume(0.6), rel=0.07)


def test_two_rows_of_a_certificate_give_a_payload_nearer_than_a_straight_line():
    rows = [{"draught": t, "deadweight": f"{volume(t) - volume(0.6):.1f} t"} for t in (0.6, 3.5)]
    straight = (volume(3.5) - volume(0.6)) * 1.4 / 2.9
    assert volume(2) - volume(0.6) < optiprop.evaluate(study(tonnage=rows, **SIZE))["payload_t"] < 0.995 * straight
    above = [row | {"draught": row["draught"] - 0.6} for row in rows]
    assert "light_draught" in problems(SHIP | {"hull": SIZE | {"tonnage": above}})
    shifted = study(tonnage=above, tabulated={"light_draught": 0.6}, **SIZE)
    assert optiprop.evaluate(shifted)["payload_t"] == approx(
        optiprop.evaluate(study(tonnage=rows, **SIZE))["payload_t"]
    )
    assert "suits a ship of about" in problems(SHIP | {"hull": SIZE | {"tonnage": rows, "lightship": "900 t"}})


@pytest.mark.parametrize("size", [SIZE, {"design_draught": 3.5}])
def test_another_length_scales_the_hull_however_it_is_given(size):
    ship, meant = study(mesh=str(HULLS / "barge.obj"), **size), volume(2) * 90 / 74.75
    longer = optiprop.load_study(ship, {"hull.length": 90})
    assert "is scaled" in " ".join(longer.notices)
    assert optiprop.evaluate(longer)["displacement_t"] == approx(meant, rel=1e-5)
    assert optiprop.evaluate(longer.to_dict())["displacement_t"] == approx(meant, rel=1e-5)
    assert optiprop.Evaluator(ship).evaluate({"hull.length": [90.0]})["displacement_t"][0] == approx(meant, rel=1e-5)
    with pytest.raises(optiprop.InputError, match="cannot vary"):
        optiprop.Evaluator(ship).evaluate({"hull.block_coefficient": [0.8]})


def test_a_table_made_from_coefficients_gives_their_power():
    """Both forms meet one contract. The coefficients' volume is a power of the draught."""
    stated = study(block_coefficient=0.82, waterplane_coefficient=0.9, lightship="500 t", **SIZE)
    rows = [{"draught": t, "volume": 0.82 * 74.75 * 11.4 * 3.5 * (t / 3.5) ** (0.9 / 0.82)} for t in (0.5, 3.5)]
    route = {
        "waterway.depth": None,
        "waterway.legs": [{"length": "50 km", "depth": 5}],
        "operation.return_draught": "least",
    }
    for changes in ({}, route, {"convoy": {"barge": "Europa II", "lead": "motor-ship"}}):
        ours, meant = (
            optiprop.evaluate(own, changes) for own in (study(hydrostatics=rows, lightship="500 t", **SIZE), stated)
        )
        for name in ("brake_power_kw", "payload_t"):
            assert ours[name] == approx(meant[name], rel=1e-4)


def test_the_command_draws_a_body_plan_and_knows_a_certificate(tmp_path):
    for _ in range(2):
        assert cli("hull", HULLS / "barge.obj", "--out", tmp_path).exit_code == 0
    assert "Body plan" in (tmp_path / "barge-hull.html").read_text(encoding="utf-8")
    assert shown(HULLS / "barge_tonnage.csv", "--draught", "350 cm")["deadweight_t"] == approx(2303.46, abs=0.01)


def test_an_own_hull_loads_by_a_gauge():
    gauge = {
        "waterway.gauge": {"file": b"days;level [m]\n0;0.5\n183;2\n364;5\n", "depth_at_zero": 1.5},
        "waterway.depth": None,
    }
    rows = [{"draught": t, "volume": 0.82 * 74.75 * 11.4 * 3.5 * (t / 3.5) ** (0.9 / 0.82)} for t in (0.5, 3.5)]
    ours, meant = (
        optiprop.evaluate(study(lightship="500 t", tunnel_stern=True, **SIZE, **form), gauge | {"operation.draught": 3})
        for form in ({"hydrostatics": rows}, {"block_coefficient": 0.82, "waterplane_coefficient": 0.9})
    )
    assert ours["mean_payload_t"] == approx(meant["mean_payload_t"], rel=1e-4)


def test_a_tank_inside_the_hull_is_left_out():
    ship = study(mesh=stl(np.concatenate([barge(), barge() * 0.6 + [12, 0, 0.5]])), **SIZE)
    assert "1 further closed body" in " ".join(ship.notices)
    assert optiprop.evaluate(ship)["displacement_t"] == approx(volume(2), rel=1e-5)


def test_a_hull_is_stretched_alike_by_an_include_an_override_and_a_variable(tmp_path):
    ship = SHIP | {"hull": SIZE | {"tonnage": str(HULLS / "barge_tonnage.csv")}}
    (tmp_path / "ship.yaml").write_text(json.dumps(ship))
    meant = optiprop.Evaluator(ship).evaluate({"hull.length": [90.0]})["payload_t"][0]
    assert optiprop.evaluate(ship, {"hull.length": 90})["payload_t"] == approx(meant, rel=1e-3)
    included = {"include": str(tmp_path / "ship.yaml"), "hull": {"length": 90}}
    assert optiprop.evaluate(included)["payload_t"] == approx(meant, rel=1e-3)


def test_a_trim_and_a_reversed_bow_are_questioned():
    table = b"Draft m;Volume m3;Draft at FP m;Draft at AP m\n1;730;0.5;1.5\n3.5;2738;3;4\n"
    assert "other draughts fore than aft" in notices(hydrostatics=table, **SIZE)
    cut = np.where([True, False, False], np.maximum(barge(), 4), barge()) * [-1, 1, 1]
    assert "flat bow" in notices(mesh=stl(cut), design_draught=3)
    assert "flat bow" not in notices(mesh={"file": stl(cut), "forward": "-x"}, design_draught=3)
