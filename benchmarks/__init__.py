"""Speed and memory, as ratios to a baseline or peer in the same run: python -m benchmarks.NAME."""
