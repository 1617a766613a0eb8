"""The paper's experiments: evaluation, tuning, robustness and comparison."""
