"""The figures of a ranking, and the disease module that they draw."""
