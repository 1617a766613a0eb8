"""The paper's equations, and their kernels."""
