"""The seeds of a ranking: the known genes of a disease, or the genes that a user gives."""
