"""What users stored with a release still opens whole."""

import json

import numpy as np
import pandas as pd
import pytest
from released.freeze import RUNS
from released.record import RESTORING, differences, entries, recorded, with_former_speed
from support import cli

import optiprop

STORED_RUNS = [(study, kind) for study in ("grid", "trip") for kind in RUNS]
_NOT_RESULTS = ("version", "seconds", "identity", "files", "checksums")


@pytest.mark.parametrize(("study", "kind"), STORED_RUNS)
def test_the_study_in_a_summary_gives_that_summary_and_its_tables_again(study, kind, release, stored):
    folder, (run, options) = stored / f"{study}_{kind}_finished", RUNS[kind]
    before = json.loads((folder / "summary.json").read_text())
    run(before["study"], "again", overrides=RESTORING[release], **options)
    now = with_former_speed(json.loads((stored / "again" / "summary.json").read_text()))
    assert set(before["files"]) <= set(now["files"])
    assert before.keys() <= now.keys()
    for summary in (before, now):
        for design in (summary["as_written"], *summary["highlights"]):
            design["limits"] = {f"{limit['label']} {'max' in limit}": limit for limit in design["limits"]}
            design["warning_meanings"] = list(design["warning_meanings"])
    # A search may take another path to its front.
    held = before.keys() - set(_NOT_RESULTS) if kind == "sweep" else ("as_written", "study")
    assert list(differences({key: before[key] for key in held}, now)) == []
    for name, read in (("front.csv", pd.read_csv), ("sweep.parquet", pd.read_parquet)):
        if name in before["files"]:
            old, new = read(folder / name), read(stored / "again" / name)
            assert set(old) <= set(new)
            new["speed_m_s"] = new.get("operation_speed_m_s", new["speed_m_s"])
            if kind == "sweep":
                numbers = list(old.select_dtypes(["number", "bool"]))
                pd.testing.assert_frame_equal(old[numbers], new[numbers], rtol=1e-5)


@pytest.mark.parametrize(("study", "kind"), STORED_RUNS)
@pytest.mark.parametrize("state", ["interrupted", "finished"])
def test_resuming_says_that_it_computes_afresh_and_loses_nothing(study, kind, state, stored):
    folder, (run, options) = stored / f"{study}_{kind}_{state}", RUNS[kind]
    earlier = {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}
    with pytest.warns(optiprop.OptipropWarning, match="another version of optiprop.*afresh"):
        resumed = run(f"{study}.yaml", folder, resume=True, **options)
    whole = run(f"{study}.yaml", "whole", **options)
    assert {file.name: file.read_bytes() for file in folder.glob("earlier-1/*")} == earlier
    assert resumed.summary["designs"] == whole.summary["designs"]
    for file in (stored / "whole").iterdir():
        assert file.name == "summary.json" or file.read_bytes() == (folder / file.name).read_bytes()
    assert not (folder / ".unfinished").exists()


@pytest.mark.parametrize(("release", "name", "before"), entries("stored_studies.json"))
def test_a_calibrated_study_and_a_tank_fragment_keep_their_numbers(release, name, before, stored):
    assert list(differences(before, optiprop.evaluate(name, RESTORING[release]))) == []


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        ("calibrate", ("grid.yaml", "trials.csv", "--out", "calibrated.yaml", "--overwrite")),
        ("tank scale", ("tank.yaml",)),
        ("tank analyse", ("tank.yaml",)),
    ],
)
def test_commands_print_what_they_did(command, arguments, release, stored):
    named = RESTORING[release] if command == "calibrate" else {}
    done = cli(*command.split(), *arguments, "--json", *(f"--set={path}={value}" for path, value in named.items()))
    assert list(differences(recorded(release, "printed.json")[command], json.loads(done.stdout))) == []


def test_nothing_of_an_older_checkpoint_reaches_the_results(stored):
    work = stored / "grid_sweep_interrupted" / ".unfinished"
    with np.load(work / "checkpoint.npz") as file:
        state = dict(file)
    np.savez(work / "checkpoint.npz", **state | {"objectives": state["objectives"] - 1e6})
    (work / "part-00000001.parquet").write_bytes((work / "part-00000000.parquet").read_bytes())
    done = cli("sweep", "grid.yaml", "--out", work.parent, "--resume", "--no-report")
    assert (done.exit_code, "computed afresh" in done.stderr) == (0, True)
    whole = optiprop.sweep("grid.yaml")
    pd.testing.assert_frame_equal(pd.read_parquet(work.parent / "sweep.parquet"), whole.table)
    assert len(pd.read_csv(work.parent / "front.csv")) == len(whole.front)


@pytest.mark.parametrize("release", ["0.1.0"])
def test_a_calibrated_study_keeps_the_methods_that_it_was_fitted_with(stored):
    with pytest.warns(optiprop.OptipropWarning, match="calibrated with optiprop 0.1"):
        design = optiprop.evaluate("calibrated.yaml")
    assert list(differences(recorded("0.1.0", "stored_studies.json")["calibrated.yaml"], design)) == []
    optiprop.calibrate("grid.yaml", "trials.csv", "today.yaml")
    assert optiprop.load_study("today.yaml").to_dict()["models"]["interaction"] == "michalski-anchored"


@pytest.mark.parametrize("release", ["0.1.0"])
def test_three_decimals_that_optiprop_wrote_are_not_questioned(stored):
    study = json.loads((stored / "trip_sweep_finished" / "summary.json").read_text())["study"]
    study["waterway"]["legs"][0]["length"] = "12.345 km"
    assert optiprop.evaluate(study).legs.distance_km[0] == pytest.approx(12.345)
    fragment = stored / "fragment.yaml"
    fragment.write_text(fragment.read_text().replace("29079 N", "523.456 N"))
    curve = optiprop.load_study("with_fragment.yaml").to_dict()["measured"]["resistance"]["curve"]
    assert float(curve[0]["resistance"].split()[0]) in (523.456, 0.523456)


@pytest.mark.parametrize("release", ["0.2.0"])
def test_the_study_of_an_evaluation_or_a_comparison_gives_its_numbers_again(release, stored):
    before = json.loads((stored / "trip_evaluated" / "summary.json").read_text())
    optiprop.evaluate(before["study"], RESTORING[release], out="again")
    now = with_former_speed(json.loads((stored / "again" / "summary.json").read_text()))
    assert list(differences({key: before[key] for key in ("as_written", "study")}, now)) == []
    before = json.loads((stored / "variants_compared" / "summary.json").read_text())
    optiprop.compare(before["study"], overrides=RESTORING[release], out="compared")
    now = json.loads((stored / "compared" / "summary.json").read_text())
    assert list(differences(before["variants"], now["variants"])) == []
