"""One pass over a file's rows, into tidy tables."""
