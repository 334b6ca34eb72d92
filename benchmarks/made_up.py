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
