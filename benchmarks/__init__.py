"""Speed and memory measurements. See README.md in this folder."""
