"""A gauge history as a distribution of levels for each calendar year."""

from calendar import isleap
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array

# A year is whole with readings on this many days, or spread evenly over all of its months:
# none has more than one reading above this multiple of their mean.
_LEAST_DAYS_OF_A_YEAR, _MOST_CROWDING = 330, 1.5


@dataclass(frozen=True)
class LevelRecord:
    """Daily levels [m above gauge zero], and running sums over the distinct ones as [position, year].

    A duration table does not say when a level came, so there each year's days stand in rising order.
    """

    days: NDArray[np.datetime64]
    daily_levels: Array
    missing_readings: int
    levels: Array
    years: NDArray[np.int64]
    counts: Array
    moments: Array
    median: float
    fifth_percentile: float
    is_dated: bool = True
    # False for the duration table of a period, which is one mean year.
    has_years: bool = True

    @classmethod
    def from_days(cls, days: NDArray[np.datetime64], daily_levels: Array, missing_readings: int = 0) -> "LevelRecord":
        # Rounding to a millimetre bounds the size of the tables, however long the record.
        levels, level_of_day = np.unique(np.round(daily_levels, 3), return_inverse=True)
        years, year_of_day = np.unique(days.astype("datetime64[Y]").astype(np.int64) + 1970, return_inverse=True)
        days_at = np.zeros((len(levels) + 1, len(years)))
        np.add.at(days_at, (level_of_day + 1, year_of_day), 1.0)
        moments = np.cumsum(days_at * np.append(0.0, levels)[:, None], axis=0)
        low, median = np.percentile(daily_levels, (5, 50))
        return cls(
            days,
            daily_levels,
            missing_readings,
            levels,
            years,
            np.cumsum(days_at, axis=0),
            moments,
            float(median),
            float(low),
        )

    @classmethod
    def from_durations(cls, levels_by_year: Mapping[int | None, Array]) -> "LevelRecord":
        """From the rising levels of each year's days, or of a period's under None."""
        years = sorted(levels_by_year, key=lambda year: year or 0)
        days = [np.datetime64(f"{year or 1970}-01-01") + np.arange(len(levels_by_year[year])) for year in years]
        record = cls.from_days(np.concatenate(days), np.concatenate([levels_by_year[year] for year in years]))
        return replace(record, is_dated=False, has_years=None not in years)

    @cached_property
    def is_whole_year(self) -> NDArray[np.bool_]:
        """For each year, whether its readings can stand for all of it."""
        year, month = np.divmod(self.days.astype("datetime64[M]").astype(np.int64), 12)
        readings = np.zeros((len(self.years), 12))
        np.add.at(readings, (np.searchsorted(self.years, year + 1970), month), 1.0)
        is_even = readings.all(axis=1) & (readings.max(axis=1) <= _MOST_CROWDING * readings.mean(axis=1) + 1)
        return np.asarray((self.counts[-1] >= _LEAST_DAYS_OF_A_YEAR) | is_even)

    @cached_property
    def unrecorded_days(self) -> Array:
        """For each partial year, the days that it lacks. A whole year lacks none."""
        lengths = np.array([365 + isleap(year) for year in self.years])
        return np.where(self.is_whole_year, 0.0, lengths - self.counts[-1])

    @property
    def is_short(self) -> bool:
        """Whether it spans less than two years, so that its parts of years count only through the mean."""
        return len(self.days) + self.missing_days < 730

    @property
    def missing_days(self) -> int:
        return int((self.days[-1] - self.days[0]).astype(int)) + 1 - len(self.days)
