"""One published method per module, as pure compiled functions of floats in SI units."""
