"""From what users write to one document in plain terms: includes, overrides, variants, classes and notations."""
