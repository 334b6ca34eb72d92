import shutil
from pathlib import Path

import pytest
from released import ships
from released.record import RELEASES


@pytest.fixture(params=RELEASES)
def release(request):
    return request.param


@pytest.fixture
def stored(release, tmp_path, monkeypatch):
    """A working folder with copies of all that a release wrote, and of the files that it was written from."""
    for source in ("studies", release):
        shutil.copytree(Path(__file__).parent / source, tmp_path, dirs_exist_ok=True)
    (tmp_path / "levels.csv").write_text(ships.levels_text())
    monkeypatch.chdir(tmp_path)
    return tmp_path
