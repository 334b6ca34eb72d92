"""The compiled steps of the solvers. They import only `physics` and `compiled`."""
