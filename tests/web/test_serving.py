"""`optiprop serve` as a process."""

import os
import signal
import socket
import subprocess
import time
from pathlib import Path
from urllib.parse import urlsplit

import httpx2
import pytest
from support import STUDIES, cli

pytestmark = pytest.mark.skipif(not Path("/proc/net/tcp").exists(), reason="looks at processes as Linux shows them")


def living_workers(server):
    found = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, parent = stat.read_text().rpartition(")")[2].split()[:2]
        except OSError:
            continue
        found += [stat] * (int(parent) == server.pid and state != "Z")
    return found


def is_alive(stat):
    return stat.exists() and stat.read_text().rpartition(")")[2].split()[0] != "Z"


@pytest.mark.parametrize(("how", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_the_server_takes_its_search_with_it(serving, folder, how, status):
    with serving(folder, stderr=subprocess.PIPE) as (server, address):
        parts = urlsplit(address)
        headers = {"X-Optiprop-Token": parts.fragment.removeprefix("token=")}
        with httpx2.Client(base_url=f"http://{parts.netloc}/api", headers=headers, trust_env=False, timeout=60) as http:
            draft = {"name": "a.yaml", "text": (STUDIES / "rhine.yaml").read_text()}
            draft["changes"] = [["search.generations", "1000"]]
            job = http.post("/job/start", json={"kind": "search", "draft": draft}).json()
            while "result" not in http.post("/job/state", json=job).json():
                time.sleep(0.1)
            workers = living_workers(server)
            os.kill(server.pid, how)
            assert server.wait(10) == status
        assert workers
        assert "Traceback" not in server.stderr.read()  # which ends when the last child has closed it
        time.sleep(0.2)
        assert not any(map(is_alive, workers))
        assert how == signal.SIGKILL or not list(folder.iterdir())


def test_it_listens_on_loopback_alone(serving, folder):
    with serving(folder) as (_, address):
        port = f":{urlsplit(address).port:04X}"
        tables = (Path("/proc/net", name) for name in ("tcp", "tcp6"))
        rows = [line.split() for table in tables if table.exists() for line in table.read_text().splitlines()]
        assert [row[1] for row in rows if row[1].endswith(port) and row[3] == "0A"] == [f"0100007F{port}"]


def test_a_busy_port_or_a_missing_study_is_named(folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("serve", folder, "--no-browser", "--port", taken.getsockname()[1])
    assert (result.exit_code, "choose another with --port" in result.stderr) == (2, True)
    assert "ship.yaml: does not exist" in cli("serve", folder / "ship.yaml").stderr
