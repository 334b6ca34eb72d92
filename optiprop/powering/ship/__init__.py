"""The stages of each part of the ship. `powering/chain.py` joins them."""
