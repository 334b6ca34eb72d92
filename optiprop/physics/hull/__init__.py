"""Form, hydrostatics and weight of a hull or a convoy."""
