"""Loading by a gauge's levels, and sums over a year."""
