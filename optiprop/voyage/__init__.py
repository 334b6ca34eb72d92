"""From a case to its results with a given plant: problem, conditions, operation, results."""
