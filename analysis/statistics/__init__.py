"""Statistics of the certainty and the quality of a ranking."""
