import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest
from starlette.testclient import TestClient

from optiprop.web.app import LivePage


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "served").mkdir()
    return tmp_path / "served"


@pytest.fixture
def client(folder):
    page = LivePage(folder, "secret", 8642)
    own = TestClient(page.app, "http://127.0.0.1:8642", headers={"X-Optiprop-Token": "secret"})
    own.page = page
    yield own
    page.jobs.cancel_all()


@pytest.fixture
def ask(client):
    return lambda route, **body: client.post(f"/api/{route}", json=body).json()


@pytest.fixture
def draft(ask):
    """Of a shipped study, with changes."""

    def of(example, *changes):
        opened = ask("open", kind="example", name=example)
        return {"name": opened["name"], "text": opened["text"], "changes": list(changes)}

    return of


@pytest.fixture
def finish(ask):
    def last_state(job):
        while (state := ask("job/state", job=job))["status"] == "running":
            time.sleep(0.1)
        return state

    return last_state


@pytest.fixture(scope="session")
def serving():
    """Runs the command, and gives its process and the address that it prints."""

    @contextmanager
    def run(target, **options):
        command = (sys.executable, "-P", "-m", "optiprop", "serve", str(target), "--no-browser", "--port", "0")
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as process:
            try:
                yield process, process.stdout.readline().strip()
            finally:
                process.terminate()

    return run
