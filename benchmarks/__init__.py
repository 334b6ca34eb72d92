"""Speed and memory measurements. See docs/explanation/performance.md."""
