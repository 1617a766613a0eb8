"""How sure a ranking is, and how good."""
