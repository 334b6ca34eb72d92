"""One operating point: the chain of stages from hull to fuel, with its limits and results."""
