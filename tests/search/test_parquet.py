"""Our Parquet, read back by pyarrow, against NumPy's own broadcasting."""

import hashlib

import numpy as np
import pyarrow.parquet as pq
from hypothesis import given, settings
from hypothesis import strategies as st

from optiprop.files import write_pieces
from optiprop.storage.columns import Coded
from optiprop.storage.parquet import joined, write_grid

TEXTS = np.array(["", "clearance; cavitation", "Düse"])
shapes = st.lists(st.sampled_from([1, 2, 7, 17, 300]), min_size=1, max_size=3).filter(lambda s: np.prod(s) < 200_000)


def some_columns(random, shape):
    def own():
        return [n if random.random() < 0.6 else 1 for n in shape[random.integers(2) :]]

    columns = {f"x{k}": np.asarray(random.random(own())) for k in range(12)}
    for name, share in (("x0", 0.3), ("x1", 1.0)):
        columns[name] = np.where(columns[name] < share, np.nan, columns[name])
    columns |= {"flag": np.asarray(random.random(own()) < 0.5), "count": np.asarray(random.integers(-9, 9, own()))}
    return columns | {
        "choice": np.asarray(TEXTS[random.integers(0, 3, own())]),
        "names": Coded(np.asarray(random.integers(0, 3, own())), TEXTS),
    }


@settings(max_examples=40)
@given(st.lists(shapes, min_size=1, max_size=3), st.integers(0, 2**30))
def test_joined_grids_read_back_as_they_were(tmp_path_factory, shapes, seed):
    folder, random = tmp_path_factory.mktemp("parts"), np.random.default_rng(seed)
    grids = [(some_columns(random, shape), tuple(shape)) for shape in shapes]
    for k, grid in enumerate(grids):
        write_grid(folder / str(k), *grid)
    digest = write_pieces(folder / "whole", joined(folder / str(k) for k in range(len(grids))))
    assert digest == hashlib.sha256((folder / "whole").read_bytes()).hexdigest()
    table = pq.read_table(folder / "whole")
    assert table.column_names == list(grids[0][0])
    for name in table.column_names:
        whole = [(c[name].texts[c[name].codes] if name == "names" else c[name], shape) for c, shape in grids]
        expected = np.concatenate([np.broadcast_to(*part).ravel() for part in whole])
        np.testing.assert_array_equal(table[name].to_numpy(), expected)
    assert table["x1"].null_count == table.num_rows


def test_a_dictionary_beyond_65536_entries(tmp_path):
    values = np.arange(70_000.0)[:, None]
    write_grid(tmp_path / "wide", {"x": values}, (70_000, 3))
    np.testing.assert_array_equal(pq.read_table(tmp_path / "wide")["x"], np.repeat(values, 3))


def test_it_writes_what_every_reader_takes(tmp_path):
    """No dictionary beyond 16 bits and none of no values; version 1; and strings with their logical type."""
    columns = {
        "many": np.arange(70_000.0)[:, None],
        "none": np.full((1, 1), np.nan),
        "text": Coded(texts=np.array(["a"]), codes=np.zeros((1, 1), int)),
    }
    write_grid(tmp_path / "a.parquet", columns, (70_000, 3))
    file = pq.ParquetFile(tmp_path / "a.parquet")
    assert [file.metadata.row_group(0).column(k).has_dictionary_page for k in range(3)] == [False, False, True]
    assert (file.metadata.format_version, file.schema.column(2).logical_type.type) == ("1.0", "STRING")
    assert file.read().column("none").null_count == 210_000
