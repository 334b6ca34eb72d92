"""Result folders, checkpoints, locks and Parquet files. This layer knows no ship."""
