"""Nothing damaged, and nothing of another version, reaches the results of a resumed run."""

import shutil

import pandas as pd
import pytest
from search.stopping import SMALL, interrupt, same_files, stop_at
from support import QUICK_SEARCH, RHINE, ROOT, python

import optiprop
from optiprop.search import sweep
from optiprop.storage.checkpoint import read_checkpoint, write_checkpoint


def flip(file, place=None):
    content = bytearray(file.read_bytes())
    place = len(content) // 2 if place is None else place
    content[place] ^= 1 << place % 8
    file.write_bytes(content)


DAMAGE = {
    "flipped": flip,
    "cut": lambda file: file.write_bytes(file.read_bytes()[:-40]),
    "empty": lambda file: file.write_bytes(b""),
    "pickle": lambda file: file.write_bytes(b"\x80\x04N."),
}
DAMAGE_TO_A_PART = DAMAGE | {
    "missing": lambda file: file.unlink(),
    "swapped": lambda file: shutil.copy(file.with_stem("part-00000002"), file),
}


@pytest.fixture(autouse=True)
def checkpoint_after_every_chunk(monkeypatch):
    monkeypatch.setattr(sweep, "_SECONDS_BETWEEN_CHECKPOINTS", 0)


def resumes_after(damage, name, tmp_path, message, **more):
    options = {"report": False, "chunk_size": 512, **more}
    optiprop.sweep(SMALL, tmp_path / "whole", **options)
    interrupt(tmp_path / "cut", 4, **options)
    damage(tmp_path / "cut" / ".unfinished" / name)
    done = []
    with pytest.warns(optiprop.OptipropWarning, match=message):
        optiprop.sweep(SMALL, tmp_path / "cut", resume=True, progress=lambda label, *_: done.append(label), **options)
    same_files(tmp_path / "cut", tmp_path / "whole")
    return done.count("Sweeping") + done.count("Repairing the table")


@pytest.mark.parametrize("kind", ["parquet", "csv"])
@pytest.mark.parametrize("damage", DAMAGE_TO_A_PART)
def test_a_damaged_part_alone_is_computed_again(tmp_path, damage, kind):
    name = f"part-00000001.{kind}"
    assert resumes_after(DAMAGE_TO_A_PART[damage], name, tmp_path, f"{name}: is damaged", format=kind) == 4 + 1


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_sweep_with_a_damaged_checkpoint_is_computed_again(tmp_path, damage):
    assert resumes_after(DAMAGE[damage], "checkpoint.npz", tmp_path, "checkpoint is damaged") == 8


def test_a_search_with_a_damaged_checkpoint_is_computed_again(tmp_path):
    study = optiprop.load_study(RHINE, QUICK_SEARCH)
    with pytest.raises(KeyboardInterrupt):
        optiprop.optimise(study, tmp_path, progress=stop_at(3), report=False)
    for name in ("checkpoint.npz", "claim.npz"):
        flip(tmp_path / ".unfinished" / name)
    with pytest.warns(optiprop.OptipropWarning, match="checkpoint is damaged"):
        resumed = optiprop.optimise(study, tmp_path, resume=True, report=False)
    pd.testing.assert_frame_equal(resumed.front, optiprop.optimise(study).front, check_exact=True)


def test_a_bit_flipped_in_any_byte_of_a_checkpoint_is_noticed(tmp_path):
    file, identity = tmp_path / "checkpoint.npz", {"study": "abc"}
    write_checkpoint(file, identity, {"rows": range(20)})
    whole = file.read_bytes()
    assert read_checkpoint(file).verified
    for place in range(len(whole)):
        file.write_bytes(whole)
        flip(file, place)
        found = read_checkpoint(file)
        # Else it would be refused as another study's, or as a newer optiprop's.
        assert found is None or (found.verified, found.identity, found.format) == (False, identity, 1)


def test_a_change_to_kellers_formula_is_noticed(tmp_path):
    interrupt(tmp_path / "cut", 4, chunk_size=512)
    shutil.copytree(ROOT / "optiprop", tmp_path / "optiprop", ignore=shutil.ignore_patterns("__pycache__"))
    source = tmp_path / "optiprop" / "physics" / "propeller" / "keller.py"
    assert "1.3 + 0.3" in source.read_text()
    source.write_text(source.read_text().replace("1.3 + 0.3", "1.4 + 0.3"))
    # The store alone decides what is resumed, which spares compiling the copy.
    script = (
        "from pathlib import Path; from optiprop.storage.store import Store, unfinished_identity\n"
        "from optiprop.notices import listening\n"
        "store = Store(Path('cut'), unfinished_identity(Path('cut')), ())\n"
        "with listening(print), store.running((), True, False):\n"
        "    print(store.resumed, list(store.work.glob('part-*')))"
    )
    done = python("-c", script, cwd=tmp_path, PYTHONPATH="", OPTIPROP_CACHE_DIR=str(tmp_path / "cache"))
    notice, state = done.stdout.splitlines()
    assert ("another version of optiprop" in notice, state) == (True, "None []")
