"""The compiled code that joins the physics together. It imports only `physics` and `compiled`."""
