import shutil
from pathlib import Path

import pytest
from released import ships


@pytest.fixture
def stored(tmp_path, monkeypatch):
    """A working folder with copies of all that release 0.1.0 wrote, and of the files that it was written from."""
    for source in ("studies", "0.1.0"):
        shutil.copytree(Path(__file__).parent / source, tmp_path, dirs_exist_ok=True)
    (tmp_path / "levels.csv").write_text(ships.levels_text())
    monkeypatch.chdir(tmp_path)
    return tmp_path
