"""Long records and routes, generated from a seed. They resemble no river in particular."""

from pathlib import Path
from typing import Any

import numpy as np


def daily_levels(years: int, seed: int = 1) -> tuple[Any, Any]:
    """Dates from 2000 on, and levels in whole centimetres with seasons, droughts and floods."""
    days = np.arange("2000-01-01", f"{2000 + years}-01-01", dtype="datetime64[D]")
    memory = 0.985 ** np.arange(400)
    noise = np.random.default_rng(seed).normal(size=len(days) + len(memory) - 1)
    weather = np.convolve(noise, memory / np.linalg.norm(memory), "valid")
    season = np.cos(2 * np.pi * (np.arange(len(days)) - 80) / 365.25)
    return days, np.round(250 * np.exp(0.4 * weather + 0.2 * season) - 50)


def write_levels(file: Path, years: int, seed: int = 1) -> Path:
    rows = (f"{day},{level:.0f}\n" for day, level in zip(*daily_levels(years, seed), strict=True))
    file.write_text("date,level [cm]\n" + "".join(rows))
    return file


def legs(count: int, length: float, seed: int = 1) -> list[dict[str, Any]]:
    """Legs of equal length [m in all], each with its own depth and current."""
    random = np.random.default_rng(seed)
    return [
        {"length": length / count, "depth": random.uniform(4.5, 7), "current": f"{random.uniform(0.5, 1.2)} m/s"}
        for _ in range(count)
    ]


def _write_side(file: Path, x: Any, y: Any, z: Any) -> Path:
    """A binary STL file of one side of a hull, from a grid of its points."""
    points = np.stack(np.broadcast_arrays(x, y, z), axis=-1)
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    corners = np.concatenate([np.stack(own, axis=2).reshape(-1, 3, 3) for own in ((a, b, c), (a, c, d))])
    facets = np.zeros(len(corners), [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
    facets["corners"] = corners
    file.write_bytes(bytes(80) + len(facets).to_bytes(4, "little") + facets.tobytes())
    return file


def write_wigley(file: Path, side: int) -> Path:
    """Of 100 by 10 by 6.25 m, in 2 side**2 triangles."""
    along, up = np.linspace(-1, 1, side + 1)[:, None], np.linspace(0, 1, side + 1)
    return _write_side(file, 50 * along, 5 * (1 - along**2) * (1 - (1 - up) ** 2), 6.25 * up)


def write_barge(file: Path) -> Path:
    """A full hull of 110 by 11.4 m, with round ends and bilges."""
    along, up = np.linspace(-1, 1, 81)[:, None], np.linspace(0, 1, 41) ** 3
    return _write_side(file, 55 * along, 5.7 * (1 - along**10) * np.minimum(10 * up, 1) ** 0.2, 4 * up)
