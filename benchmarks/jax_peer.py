"""Takes turns with the NumPy baseline under JAX, which runs in its own environment, once it has given our results."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import workloads
from benchmarks.measure import ROOT, seconds

PYTHON = ROOT / ".venv-peers" / "jax" / "bin" / "python"


def _check(ours: dict[str, workloads.Work], theirs: Path) -> None:
    front, table = ours["sweep"]().front, ours["scattered"]()
    with np.load(theirs) as found:
        np.testing.assert_allclose(np.sort(front["delivered_power_kw"]), np.sort(found["sweep"]), rtol=1e-6)
        power = np.where(table["feasible"], table["delivered_power_kw"], np.inf)
        np.testing.assert_allclose(power, found["scattered"], rtol=1e-6)


def times(steps: int, count: int, rounds: int) -> dict[str, tuple[float, float | None]]:
    """Our least seconds and JAX's, if it is installed: for the Rhine grid, and for `count` scattered designs."""
    designs = workloads.scattered_designs(count)
    ours = {"sweep": workloads.rhine_sweep(steps), "scattered": workloads.scattered(designs)}
    if not PYTHON.exists():
        return {job: (min(seconds(work) for _ in range(rounds)), None) for job, work in ours.items()}
    with tempfile.TemporaryDirectory() as folder:
        np.savez(Path(folder, "designs.npz"), **designs)
        command = (PYTHON, "-m", "benchmarks.peers.jax_worker", folder, str(steps))
        with subprocess.Popen(command, cwd=ROOT, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as peer:
            assert peer.stdin is not None and peer.stdout is not None
            peer.stdout.readline()
            _check(ours, Path(folder, "results.npz"))
            found = {}
            for job, work in ours.items():
                turns = []
                for _ in range(rounds):
                    print(job, file=peer.stdin, flush=True)
                    turns.append((float(peer.stdout.readline()), seconds(work)))
                theirs, own = map(min, zip(*turns, strict=True))
                found[job] = (own, theirs)
    return found
