"""The solvers: they choose what a study leaves open, and sail batches of designs over legs and years."""
