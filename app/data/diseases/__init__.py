"""The diseases that can be named, and how they are related."""
