import json
import subprocess
import sys
import zipfile

import pytest
from support import DATA, RHINE, ROOT, ROUTE, STUDIES, cli, python, rhine

import optiprop
from benchmarks.regression import judge

PROMISED = [
    "diameter_m",
    "pitch_ratio",
    "area_ratio",
    "draught_m",
    "speed_m_s",
    "depth_m",
    "displacement_t",
    "payload_t",
    "depth_froude",
    "depth_ratio",
    "resistance_n",
    "wake_fraction",
    "thrust_deduction",
    "hull_efficiency",
    "open_water_efficiency",
    "relative_rotative_efficiency",
    "rpm",
    "delivered_power_kw",
    "brake_power_kw",
    "squat_m",
    "clearance_m",
    "feasible",
    "violations",
    "warnings",
]
QUICK = ("--set=search={sample: 400, generations: 2}", "--no-report")


def test_evaluate_prints_one_json_object_with_null_for_no_number():
    done = cli(
        "evaluate",
        DATA / "twin_screw.yaml",
        "--json",
        "--set",
        "propeller.diameter=2.5 m",
        "--set",
        "waterway.depth=deep",
    )
    design = json.loads(done.stdout, parse_constant=pytest.fail)
    assert (done.exit_code, design["diameter_m"], design["depth_m"], design["feasible"]) == (0, 2.5, None, False)
    assert set(PROMISED) <= design.keys()
    voyage = json.loads(cli("evaluate", ROUTE, "--json").stdout)
    assert {*PROMISED, "time_h", "fuel_kg", "co2_kg", "legs"} <= voyage.keys()
    assert {*PROMISED, "name", "time_h", "fuel_kg"} <= voyage["legs"][0].keys()
    assert set(PROMISED) <= set(optiprop.sweep(RHINE).table)


def test_evaluate_shows_the_breakdown_the_chain_the_margins_and_the_ranges():
    text = " ".join(cli("evaluate", RHINE).stdout.split())
    for part in (
        f"Total {rhine().resistance_n / 1e3:.1f}",
        f"Hull efficiency {rhine().hull_efficiency:.3f}",
        "Depth Froude number 0.555 ≤ 0.700 20.7 %",
        "h/T is below 2.5",
        "14.0 km/h",
    ):
        assert part in text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("evaluate", "nowhere.yaml"), "nowhere.yaml: cannot be read"),
        (("evaluate", STUDIES), "is not a file"),
        (("evaluate", RHINE, "--set", "speed"), "PATH=VALUE"),
        (
            ("evaluate", RHINE, "--set", "propeller.diametre=2"),
            "--set: propeller.diametre is not a known key; did you mean diameter?",
        ),
        (("evaluate", STUDIES / "victory.yaml"), "optiprop tank"),
        (("sweep", RHINE, "--format", "xls"), "parquet, csv"),
        (("sweep", RHINE, "--out", RHINE), "cannot be written"),
        (("new", "rine"), "did you mean rhine?"),
    ],
)
def test_bad_input_is_status_2(arguments, cause):
    done = cli(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert cause in done.stderr


def test_no_feasible_design_is_status_3_with_the_nearest(tmp_path):
    done = cli("optimize", RHINE, "--out", tmp_path, "--set", "limits.brake_power_kw={max: 20}", *QUICK)
    assert done.exit_code == 3
    assert "The nearest design" in done.stdout
    assert any("brake_power_kw" in line and "VIOLATED" in line for line in done.stdout.splitlines())


def test_new_copies_tables_and_no_run_replaces_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert cli("new", "kaub").exit_code == cli("evaluate", "kaub.yaml").exit_code == cli("new").exit_code == 0
    assert cli("new").exit_code == 2
    assert "victory" in cli("new", "--list").stdout
    for folder in ("rhine", "rhine-2"):
        assert "Recommended" in cli("optimise", "rhine.yaml", *QUICK).stdout
        assert sorted(file.name for file in (tmp_path / "results" / folder).iterdir()) == [
            "front.csv",
            "front.png",
            "summary.json",
        ]


def test_heavy_libraries_are_imported_only_where_used():
    code = (
        "import sys; from optiprop.cli.main import app; app(sys.argv[1:], standalone_mode=False); print(*sys.modules)"
    )
    assert not {"numpy", "numba", "pydantic", "rich"} & set(python("-c", code, "--help").stdout.split())
    cli("evaluate", RHINE)  # Numba imports more while it compiles
    loaded = set(python("-c", code, "evaluate", RHINE).stdout.split())
    assert "numba" in loaded
    assert not {"pandas", "matplotlib", "pymoo", "plotly", "distributed", "scipy.optimize"} & loaded


def test_a_wheel_holds_all_that_new_and_optimise_need(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT], check=True, capture_output=True
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    outside = {"cwd": tmp_path, "PYTHONPATH": str(tmp_path / "site")}
    assert python("-c", "import optiprop; print(optiprop.__file__)", **outside).stdout.startswith(str(tmp_path))
    assert python("-m", "optiprop", "new", **outside).returncode == 0
    assert python("-m", "optiprop", "optimise", "rhine.yaml", QUICK[0], **outside).returncode == 0
    assert (tmp_path / "results" / "rhine" / "report.html").exists()


def test_the_regression_verdict_on_made_up_times():
    before = [1.0, 1.1, 0.95, 1.3, 1.02, 0.99] * 4
    noise = [1.03, 0.96, 1.0, 0.7, 1.05, 1.0, 0.98, 1.9] * 3
    verdicts = [
        judge(before, [factor * a * b for a, b in zip(before, noise, strict=True)])["verdict"]
        for factor in (1, 1.3, 0.7)
    ]
    assert verdicts == ["same", "SLOWER", "faster"]
