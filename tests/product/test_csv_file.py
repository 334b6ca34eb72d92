import numpy as np
import pandas as pd
import pytest

from optiprop.report.csv_file import write_csv


@pytest.mark.parametrize("rows", [0, 4])
def test_it_reads_back_as_pandas_own_csv_does(rows, tmp_path):
    frame = pd.DataFrame(
        {
            "whole": [1.0, -2.0, 1e22, 0.0],
            "odd, ones": [np.nan, np.inf, 1 / 3, -1.5e-9],
            "count": [3, 4, 5, 6],
            "feasible": [True, False, True, True],
            "name": ["", 'a "b", c', "Düse", "x\ny"],
        }
    )[:rows]
    write_csv(frame, tmp_path / "ours.csv")
    frame.to_csv(tmp_path / "theirs.csv", index=False)
    ours, theirs = (pd.read_csv(tmp_path / name) for name in ("ours.csv", "theirs.csv"))
    pd.testing.assert_frame_equal(ours, theirs, check_exact=True)
