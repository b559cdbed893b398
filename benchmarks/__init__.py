"""Speed and memory, as ratios in one run. Run one with `python -m benchmarks.<topic>`."""
