"""Many cases at once, and the genes that several of them point to."""
